//! The ids by which the parts of the model refer to each other.

use crate::ids::ids;

ids! {
    /// A sort.
    SortId;
    /// A production of any sort.
    ProductionId;
    /// A child, within its production.
    ChildId;
    /// A token class.
    ClassId;
    /// A literal token, such as `"+"`.
    LiteralId;

    /// A declared attribute, a local, or one that shorthand stands for.
    AttributeId;
    /// An attribute on one sort.
    SlotId;
    /// An equation of one production.
    EquationId;
    /// A piece of the user's Rust, as it reads in one production.
    CodeId;
    /// A function at the top level.
    FunctionId;

    /// A set of rules, or a named strategy.
    RewriteId;
    /// A tree that is written in the described language.
    QuoteId;

    /// A template printer.
    PrinterId;
    /// A member, within its template.
    MemberId;
    /// A part of the templates, within its printer.
    PartId;
}

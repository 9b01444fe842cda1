//! Draws the productions and the attribute declarations.

use super::{
    Attribute, Child, Count, Fill, Flavour, Grammar, Kind, Layer, Mode, Production, Random, Type,
};

pub fn declarations(random: &mut Random, flavour: Flavour) -> Grammar {
    let sorts = 2 + random.below(if flavour == Flavour::Reckless { 2 } else { 3 });
    let mut grammar = Grammar { sorts, layers: vec![Layer::Acyclic], ..Grammar::default() };
    // The lowest sort that may be a child.
    let lowest = usize::from(flavour == Flavour::Cyclic || random.chance(65));
    let computes = flavour.is_dynamic() && random.chance(40);
    for sort in 0..sorts {
        for variant in 0..1 + random.below(2) + usize::from(sort >= lowest) {
            let mut production = production(random, sort, variant, lowest..sorts);
            if flavour == Flavour::Uniform {
                production.children.retain(|child| child.sort >= sort);
            }
            let original = production.children.iter().position(|it| it.count == Count::One);
            if let Some(original) = original.filter(|_| computes && random.chance(40)) {
                let child = Child { copy_of: Some(original), ..production.children[original] };
                production.children.push(child);
            }
            grammar.productions.push(production);
        }
    }
    if flavour.is_dynamic() {
        for _ in 0..random.below(2) + usize::from(flavour == Flavour::Cyclic) {
            grammar.layers.push(random.pick(&[Layer::Fixpoint, Layer::Fixpoint, Layer::Fallback]));
            grammar.layers.extend(random.chance(70).then_some(Layer::Acyclic));
        }
    }
    attributes(&mut grammar, random, flavour, lowest);
    grammar
}

fn production(
    random: &mut Random,
    sort: usize,
    variant: usize,
    sorts: std::ops::Range<usize>,
) -> Production {
    let mut children = Vec::new();
    let count = |random: &mut Random| {
        random.pick(&[Count::One, Count::One, Count::One, Count::Optional, Count::Many])
    };
    if variant == 0 && sort + 1 < sorts.end {
        children.push(Child { sort: sort + 1, count: count(random), copy_of: None });
    }
    for _ in 0..random.below(3) {
        let (child, count) = (sorts.start + random.below(sorts.len()), count(random));
        if variant > 0 || child > sort || count != Count::One {
            children.push(Child { sort: child, count, copy_of: None });
        }
    }
    random.shuffle(&mut children);
    Production { sort, has_token: random.chance(50), children, ..Production::default() }
}

fn attributes(grammar: &mut Grammar, random: &mut Random, flavour: Flavour, lowest: usize) {
    let fills = [Fill::Never, Fill::Never, Fill::Copy];
    let mut kinds = vec![Kind::Synthesized(Fill::Never)];
    let is_uniform = flavour == Flavour::Uniform;
    for index in 0..1 + random.below(4) {
        let inherited = if is_uniform { Fill::Copy } else { random.pick(&fills) };
        kinds.extend((!is_uniform || index == 0).then_some(Kind::Inherited(inherited)));
        let fill = if random.chance(20) { Fill::Fold } else { random.pick(&fills) };
        kinds.push(Kind::Synthesized(fill));
    }
    for kind in [Kind::ChainIn, Kind::ChainIn, Kind::Collection, Kind::Collection, Kind::Conditions]
    {
        let is_wanted = if is_uniform { kind == Kind::Conditions } else { random.chance(30) };
        kinds.extend(is_wanted.then_some(kind));
    }
    random.shuffle(&mut kinds[1..]);

    let main_type =
        random.pick(&[Type::Heavy, Type::Heavy, Type::Unique, Type::Unique, Type::Tied]);
    let is_cyclic = flavour == Flavour::Cyclic;
    let publicity = if is_cyclic { 70 } else { random.pick(&[0, 0, 20, 50]) };
    let (sorts, last_layer) = (grammar.sorts, grammar.layers.len() - 1);
    if flavour.is_dynamic() && (last_layer > 0 || random.chance(50)) {
        let (kind, ty) = (Kind::Inherited(Fill::Copy), Type::Link(1 + random.below(sorts - 1)));
        let sorts = (0..sorts).collect();
        let link = Attribute { kind, sorts, ty, layer: 0, mode: Mode::Eager, public: false };
        grammar.attributes.push(link);
    }
    for (index, kind) in kinds.into_iter().enumerate() {
        let other_type = random.pick(&[Type::Number, Type::Light, Type::Heavy, Type::Tied]);
        let mut it = Attribute {
            kind,
            sorts: (0..sorts).collect(),
            ty: if random.chance(75) { main_type } else { other_type },
            layer: if index == 0 { last_layer } else { random.below(last_layer + 1) },
            mode: Mode::Eager,
            public: kind != Kind::Conditions && random.chance(publicity),
        };
        if is_cyclic && index > 0 && random.chance(70) {
            it.layer = 1;
        }
        if is_uniform {
            (it.ty, it.public) = (Type::Number, false);
        }
        match kind {
            Kind::Inherited(Fill::Never) | Kind::Synthesized(Fill::Never | Fill::Copy) => {
                let kept = 1 + random.below(sorts - 1);
                it.sorts.retain(|&sort| index == 0 || sort == kept || random.chance(80));
            }
            Kind::Collection => {
                it.sorts.retain(|&sort| sort == 0 || random.chance(25));
                it.ty = random.pick(&[Type::Items, Type::Heavy]);
            }
            Kind::Conditions => it.sorts = vec![0],
            _ => {}
        }
        if it.is_inherited() && lowest > 0 && (is_cyclic || random.chance(70)) {
            it.sorts.retain(|&sort| sort > 0);
        }
        if flavour.is_dynamic() {
            choose_mode(&mut it, &grammar.layers, random);
        }
        let is_cloned =
            kind == Kind::Synthesized(Fill::Fold) || matches!(it.mode, Mode::Memo | Mode::Cyclic);
        if it.ty == Type::Unique && is_cloned {
            it.ty = Type::Heavy;
        }
        grammar.attributes.push(it.clone());
        if kind == Kind::ChainIn {
            grammar.attributes.push(Attribute { kind: Kind::ChainOut, ..it });
        }
    }
}

fn choose_mode(it: &mut Attribute, layers: &[Layer], random: &mut Random) {
    let is_plain =
        matches!(it.kind, Kind::Inherited(_) | Kind::Synthesized(Fill::Never | Fill::Copy));
    let is_input = it.is_inherited() && it.sorts.contains(&0);
    if !is_plain || is_input {
        it.layer = (0..=it.layer).rfind(|&layer| layers[layer] == Layer::Acyclic).unwrap_or(0);
        return;
    }
    it.mode = match layers[it.layer] {
        Layer::Acyclic => random.pick(&[
            Mode::Eager,
            Mode::Eager,
            Mode::Eager,
            Mode::Lazy,
            Mode::Called,
            Mode::Memo,
        ]),
        Layer::Fixpoint => random.pick(&[Mode::Cyclic, Mode::Cyclic, Mode::Eager, Mode::Lazy]),
        Layer::Fallback => Mode::Cyclic,
    };
}

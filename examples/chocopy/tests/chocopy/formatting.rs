//! `chocopy fmt`

use crate::support::{Programs, programs_in, read};
use pretty_assertions::assert_eq;

/// Formats the texts twice, and gives the number of those that are programs.
pub fn keeps_all_that_matters(texts: &[String]) -> usize {
    let programs = Programs::new(texts);
    let (trees, formatted) = (programs.trees(), programs.format());
    assert_eq!(programs.trees(), trees);
    assert_eq!(programs.format(), formatted);
    for (old, new) in texts.iter().zip(&formatted) {
        assert_eq!(paragraphs(new), paragraphs(old));
    }
    trees.iter().flatten().count()
}

/// The lines, comments included, without their spaces. Several blank ones count as one, and those
/// that open a block as none.
fn paragraphs(text: &str) -> Vec<String> {
    let mut lines = Vec::from_iter(text.trim().lines().map(|it| it.replace([' ', '\t'], "")));
    lines.dedup_by(|line, before| line.is_empty() && (before.is_empty() || before.ends_with(':')));
    lines
}

#[test]
fn the_samples_keep_their_trees_comments_and_blank_lines() {
    let texts = Vec::from_iter(programs_in("tests/programs").iter().map(read));
    assert_eq!(keeps_all_that_matters(&texts), texts.len());
}

#[test]
fn a_program_is_laid_out_as_python_is() {
    let untidy = r#"# A stack.
class Stack ( object ) :
	items : [ [int] ]=None # The last is on top.



	def top( self:"Stack",n :int )->int :
		global count
		if not(n>0)and-n<=- 1:
			return self . items [ n ] [0]
			# Never reached.
		elif n is None :
		  count=x [0]=f ( 1,[ ],[1,2] ) . g( )

		# Otherwise:
		else :
			return(1+2)*3//4%5 if True else"a\n"
		for n in[1] :
			return
while False :
 pass"#;
    let tidy = r#"# A stack.
class Stack(object):
    items: [[int]] = None # The last is on top.

    def top(self: "Stack", n: int) -> int:
        global count
        if not (n > 0) and -n <= -1:
            return self.items[n][0]
            # Never reached.
        elif n is None:
            count = x[0] = f(1, [], [1, 2]).g()

        # Otherwise:
        else:
            return (1 + 2) * 3 // 4 % 5 if True else "a\n"
        for n in [1]:
            return
while False:
    pass
"#;
    assert_eq!(Programs::new([untidy, tidy]).format(), [tidy, tidy]);
}

#[test]
fn a_long_line_stays_whole_since_brackets_join_no_lines() {
    let text = format!("print([{}])\n", ["1000 + 1000"; 30].join(", "));
    assert_eq!(Programs::new([&text]).format(), [text]);
}

both! {
    variables;

    fn run(text: &str) -> String {
        rewritten!(variables, text, run).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn one_module_gives_both_tables() {
        assert_eq!(
            run(&crate::sample("variables/swap.variables")),
            "types { a: int, b: int, swapped: bool } values { a: 2, b: 1, swapped: true }"
        );
    }

    #[test]
    fn a_failed_lookup_refuses_the_run() {
        let after = |stats| run(&format!("types {{a: int, b: bool}} values {{}}\n{stats}"));
        assert_eq!(after("a = 1; c = a;"), "2:8: `c` is not declared");
        assert_eq!(after("a = 1; forget a; a = 2;"), "2:18: `a` is not declared");
        assert_eq!(after("a = 1; var a: int; b = a;"), "2:20: `b` is given a variable without a value");
        assert_eq!(after("a = 1; b = a;"), "2:8: `b` has another type");
    }

    #[test]
    fn lookup_takes_the_first_entry_and_delete_takes_all() {
        assert_eq!(
            run("types {a: int, b: int} values {a: 1, c: 3, a: 2} b = a; forget a;"),
            "types { b: int } values { c: 3, b: 1 }"
        );
    }

    #[test]
    fn the_tables_agree_with_a_list_of_pairs() {
        let (mut text, mut pairs) = ("types {} values {}".to_owned(), Vec::<(usize, usize)>::new());
        for step in 0..200 {
            let key = step * step % 23;
            let position = pairs.iter().position(|it| it.0 == key);
            match position {
                None => {
                    text += &format!(" var x{key}: int; x{key} = {step};");
                    pairs.push((key, step));
                }
                Some(position) if step % 3 == 0 => {
                    text += &format!(" forget x{key};");
                    pairs.remove(position);
                }
                Some(position) => {
                    text += &format!(" x{key} = x{};", pairs[0].0);
                    pairs[position].1 = pairs[0].1;
                }
            }
        }
        let values: Vec<_> = pairs.iter().map(|(key, value)| format!("x{key}: {value}")).collect();
        assert_eq!(run(&text).split_once("values").unwrap().1, format!(" {{ {} }}", values.join(", ")));
    }
}

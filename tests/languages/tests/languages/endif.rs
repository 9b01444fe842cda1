both! {
    endif;

    use pretty_assertions::assert_eq;

    #[test]
    fn each_open_if_is_closed_and_the_comments_stay() {
        let closed = "\
*> Members get a discount on large orders.
IF member THEN
    IF total > 100 THEN *> in euros
        MOVE 10 TO discount
    ELSE
        *> Too small.
        DISPLAY \"no discount\"
    END-IF
END-IF.
DISPLAY discount.
";
        assert_eq!(rewritten!(endif, crate::sample("endif/discount.endif"), close), closed);
        assert_eq!(rewritten!(endif, closed, close), closed);
    }

    #[test]
    fn an_end_if_closes_the_nearest_if() {
        assert_eq!(
            rewritten!(endif, "If a Then iF b tHEN continue *> idle\n End-If *> b\n display 1", close),
            "IF a THEN\n    IF b THEN\n        CONTINUE *> idle\n    END-IF *> b\n    DISPLAY 1\nEND-IF\n"
        );
    }
}

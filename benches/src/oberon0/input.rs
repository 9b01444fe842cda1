//! A seeded, valid Oberon-0 module.

use fastrand::Rng;
use std::fmt::Write;

/// The lines that each procedure adds, with its global declarations.
const LINES: usize = 40;

/// Procedures that use all four levels, and the declarations of random earlier ones.
pub fn module(lines: usize) -> String {
    let mut random = Rng::with_seed(1);
    let [mut constants, mut types, mut variables, mut procedures] = [const { String::new() }; 4];
    for own in 0..lines / LINES {
        let [a, b, c] = [(); 3].map(|()| random.usize(..=own));
        writeln!(constants, "  size{own} = {} * 2 + 1;", random.u8(1..)).unwrap();
        writeln!(types, "  Row{own} = ARRAY size{a} OF INTEGER;").unwrap();
        writeln!(types, "  Table{own} = RECORD count: INTEGER; full: BOOLEAN; row: Row{own} END;")
            .unwrap();
        writeln!(variables, "  table{own}: Table{own}; total{own}: INTEGER;").unwrap();
        write!(
            procedures,
            "
PROCEDURE Update{own}(VAR table: Table{own}; step: INTEGER);
  CONST limit = size{b} DIV 2;
  VAR i, j, sum: INTEGER; found: BOOLEAN;

  PROCEDURE Clamp(VAR value: INTEGER; low, high: INTEGER);
  BEGIN
    IF value < low THEN
      value := low
    ELSIF value > high + limit THEN
      value := high
    END
  END Clamp;

BEGIN
  (* Sums the row, and passes the rest on. *)
  sum := 0; found := FALSE;
  FOR i := 0 TO table.count - 1 BY 2 DO
    sum := sum + table.row[i] * (step - total{a}) MOD 7;
    Clamp(table.row[i + 1], -limit, size{c})
  END;
  j := total{b};
  WHILE (j > 0) & ~found DO
    found := (table{c}.row[j] = sum) OR table.full;
    j := j DIV 2
  END;
  CASE sum MOD 10 OF
    0, 2..4: total{own} := total{own} + 1
  | limit: Update{a}(table{a}, step - 1)
  ELSE
    table.row[0] := j
  END;
  IF found THEN
    Write(sum); WriteLn
  END
END Update{own};
"
        )
        .unwrap();
    }
    format!(
        "MODULE Large;\nCONST\n{constants}TYPE\n{types}VAR\n{variables}{procedures}END Large.\n"
    )
}

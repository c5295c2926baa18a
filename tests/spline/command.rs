//! What `fairline interp` prints and refuses, and `--ends` in `fairline shape --open`.

use std::fs::File;

use fairline::kurbo::Vec2;

use crate::assert_near;
use crate::common::{Run, Sandbox};

/// t³ − 3t and 2t + 1, which not-a-knot ends reproduce.
const TABLE: &str = "t,cubic,line\n-2,-2,-3\n0,0,1\n0.5,-1.375,2\n2,2,5\n3,18,7\n";

fn sandbox(table: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", table);
    sandbox
}

fn args(flags: &str) -> Vec<&str> {
    ["interp", "t.csv"].into_iter().chain(flags.split_whitespace()).collect()
}

/// The numbers in the rows after the header.
pub fn numbers(csv: &str) -> Vec<f64> {
    csv.lines()
        .skip(1)
        .flat_map(|row| row.split(','))
        .filter_map(|cell| cell.parse().ok())
        .collect()
}

#[track_caller]
fn assert_prints(table: &str, flags: &str, header: &str, expected: &[f64]) -> Run {
    let run = sandbox(table).ok(&args(flags));
    assert_eq!(run.stdout.lines().next(), Some(header));
    assert_near(&numbers(&run.stdout), expected, 1e-11);
    run
}

#[test]
fn every_query_covers_every_series() {
    let check = |query: &str, header, expected: &[f64]| {
        let run = assert_prints(TABLE, &format!("--ends not-a-knot {query}"), header, expected);
        assert_eq!(run.stderr, "");
        run.stdout
    };
    check("--at -1,1", "t,cubic,line", &[-1.0, 2.0, -1.0, 1.0, -2.0, 3.0]);
    check("--at=1 --solver gauss", "t,cubic,line", &[1.0, -2.0, 3.0]);
    check("--samples 2", "t,cubic,line", &[-2.0, -2.0, -3.0, 3.0, 18.0, 7.0]);
    check("--at 2 --derivative 1", "t,cubic',line'", &[2.0, 9.0, 2.0]);
    check("--at 2 --derivative 3", "t,cubic''',line'''", &[2.0, 6.0, 0.0]);
    check("--integral -1,2", "from,to,cubic,line", &[-1.0, 2.0, -0.75, 6.0]);
    let roots = check("--roots", "series,t", &[-3_f64.sqrt(), 0.0, 3_f64.sqrt(), -0.5]);
    assert!(roots.contains("\ncubic,0\n") && roots.contains("\nline,"));
    let extrema = check("--extrema", "series,kind,t,value", &[-1.0, 2.0, 1.0, -2.0]);
    assert!(extrema.lines().nth(1).unwrap().starts_with("cubic,max,"));
    assert_eq!(sandbox(TABLE).ok(&args("")).stdout.lines().count(), 102);
}

#[test]
fn coefficients_are_local_or_in_powers() {
    let cube = "x,y\n1,1\n2,8\n";
    let flags = "--ends slopes:3,12 --coefficients";
    assert_prints(cube, flags, "x,x_end,a,b,c,d", &[1.0, 2.0, 1.0, 3.0, 3.0, 1.0]);
    let header = "x,x_end,x^3,x^2,x^1,x^0";
    assert_prints(cube, &format!("{flags} --powers"), header, &[1.0, 2.0, 1.0, 0.0, 0.0, 0.0]);
    let two = sandbox(TABLE).ok(&args("--coefficients")).stdout;
    assert!(two.starts_with("t,t_end,cubic_a,cubic_b,cubic_c,cubic_d,line_a,"));
    let far = sandbox("x,y\n100000,1\n100001,2\n100002,0\n").ok(&args("--powers"));
    assert!(far.stderr.contains("digits"));
}

#[test]
fn each_end_is_chosen_on_its_own() {
    let table = "x,y\n0,1\n1,3\n3,2\n4,1\n";
    for (ends, order, [start, end]) in [
        ("natural", 2, [0.0, 0.0]),
        ("quadratic", 3, [0.0, 0.0]),
        ("slopes:-1,2.5", 1, [-1.0, 2.5]),
        ("angles:-45,0", 1, [-1.0, 0.0]),
        ("seconds:3,-4", 2, [3.0, -4.0]),
        ("angle:45,slope:-2", 1, [1.0, -2.0]),
        ("natural,second:7", 2, [0.0, 7.0]),
    ] {
        let flags = format!("--ends {ends} --derivative {order} --at 0,4");
        assert_prints(table, &flags, &format!("x,y{}", "'".repeat(order)), &[0.0, start, 4.0, end]);
    }
    assert_prints(table, "--ends periodic --at 5,-1", "x,y", &[5.0, 3.0, -1.0, 2.0]);
    assert_prints(
        "x,y\n0,0\n1,0\n2,9\n5,9\n",
        "--monotone --at 0.5,3",
        "x,y",
        &[0.5, 0.0, 3.0, 9.0],
    );
}

#[test]
fn extrapolation_is_chosen_or_warned_of() {
    let line = "x,y\n0,1\n2,5\n";
    assert!(assert_prints(line, "--at 3", "x,y", &[3.0, 7.0]).stderr.contains("outside the data"));
    for (how, y) in [("extend", 7.0), ("clamp", 5.0), ("wrap", 3.0)] {
        let run = assert_prints(line, &format!("--at 3 --extrapolate {how}"), "x,y", &[3.0, y]);
        assert_eq!(run.stderr, "");
    }
    let refused = sandbox(line).run(&args("--at 1,3 --extrapolate refuse"));
    assert_eq!((refused.code, refused.stdout.as_str()), (Some(2), ""));
}

#[test]
fn standard_input_and_a_csv_file_work() {
    let sandbox = sandbox("x;y\n0;1,5\n2;2,5\n");
    let mut command = sandbox.command(&["interp", "-", "--at", "1", "-o", "out.csv"]);
    assert!(command.stdin(File::open(sandbox.path("t.csv")).unwrap()).status().unwrap().success());
    assert_eq!(sandbox.read("out.csv"), "x,y\n1,2\n");
}

#[test]
fn x_is_the_first_column_or_there_is_a_warning() {
    let counted =
        assert_prints("n,a,b\n1,0,1\n2,4,2\n3,1,3\n", "--at 2", "n,a,b", &[2.0, 4.0, 2.0]);
    assert_eq!(counted.stderr, "");
    let dated = "day,a,b\n2020-01-01,0,1\n2020-01-01,4,2\n2020-01-04,5,3\n";
    assert!(assert_prints(dated, "--at 4", "a,b", &[4.0, 2.0]).stderr.contains("\"day\""));
}

#[test]
fn the_header_and_not_the_series_decides_on_x() {
    for (header, printed) in
        [("s,x,y", "s,x,y"), ("frame,x,y", "frame,x,y"), ("n,a,b", "n,a,b"), ("n,x,y", "x,y")]
    {
        let table = format!("{header}\n1,0,1\n2,2,7\n3,5,3\n");
        let values: &[f64] = if printed == "x,y" { &[2.0, 7.0] } else { &[2.0, 2.0, 7.0] };
        assert_eq!(assert_prints(&table, "--at 2", printed, values).stderr, "");
    }
    let unnamed = assert_prints(",a,b\n0,0,1\n1,2,7\n2,5,3\n", "--at 1", "x,a,b", &[1.0, 2.0, 7.0]);
    assert!(unnamed.stderr.contains("--columns"));
}

#[test]
fn money_and_percentages_are_numbers() {
    let table = "Year,Price,Margin,Cost\n1,$12,12%,3 €\n2,-$9,9.5 %,£4\n3,\"$1,200.50\",1%,$-2\n";
    let values = [2.0, -9.0, 9.5, 4.0, 3.0, 1200.5, 1.0, -2.0];
    assert_eq!(assert_prints(table, "--at 2,3", "Year,Price,Margin,Cost", &values).stderr, "");
}

#[test]
fn text_is_named() {
    let months = "Month,High,Low,Sky\nJan,5,0,\nFeb,7,1,grey\nMar,11,3,blue\n";
    let said = assert_prints(months, "--at 7", "High,Low", &[7.0, 1.0]).stderr;
    for words in ["line 2: \"Jan\"", "\"Month\" is left out", "\"High\" is x", "line 3: \"grey\""] {
        assert!(said.contains(words), "{said}");
    }
    assert_eq!(assert_prints(months, "--at 7 --columns 2,3", "High,Low", &[7.0, 1.0]).stderr, "");
}

#[test]
fn headers_stay_text() {
    let table = "x,\"a, \"\"b\"\"\",=1+2\n0,0,0\n1,10,20\n";
    assert_prints(table, "--at 1", "x,\"a, \"\"b\"\"\",'=1+2", &[1.0, 10.0, 20.0]);
}

#[test]
fn faults_in_the_table_name_their_line() {
    let long: String = (0..501).map(|i| format!("{i}.5,{}\n", i % 7)).collect();
    for (table, flags, words) in [
        ("# note\nx,y\n0,0\n2,1\n1,2\n", "", &["t.csv", "line 5", "must increase"][..]),
        ("x,y\n0,0\n1,1\n1,2\n3,0\n", "", &["t.csv", "line 4", "repeated"]),
        ("x,u,v\n0,0,0\n1,1,1\n2,0,3\n", "--ends periodic", &["line 4", "first and last", "\"v\""]),
        ("x,y\n0,0\n1,NaN\n2,1\n", "", &["t.csv", "line 3"]),
        ("a,b\n0,0\n2,1\n1,2\n", "", &["column \"a\"", "--columns", "`fairline shape`"]),
        ("0\nSECTION\n2\nENTITIES\n", "", &["t.csv", "not a table", "`fairline shape`"]),
        ("<svg><path d='M 0 0 1 1'/></svg>", "", &["t.csv", "not a table", "`fairline shape`"]),
        ("x,y\n0,0\n", "", &["t.csv"]),
        ("", "", &["t.csv"]),
        (&long, "--solver gauss", &["500", "n³", "banded"]),
    ] {
        sandbox(table).fails(&args(flags), words);
    }
}

#[test]
fn bad_flags_are_refused() {
    let sandbox = sandbox(TABLE);
    for (flags, word) in [
        ("--ends angles:30,-90", "--open for a shape"),
        ("--ends slopes:1", "two numbers"),
        ("--ends slopes:1,nan", "finite"),
        ("--ends slopes:1,2,3", "two ends"),
        ("--ends natural,periodic", "alone"),
        ("--ends loose", "not-a-knot"),
        ("--samples 0", "2 or more"),
        ("--samples -5", "2 or more"),
        ("--samples 1e18", "limit"),
        ("--samples 15000000", "limit"),
        ("--at nan", "finite"),
        ("--at 1e300", "too large"),
        ("--derivative 4", "0..=3"),
        ("--title Flow", "-o chart.png"),
        ("-o chart.dxf", ".svg"),
        ("-o chart.png --width 0", "width"),
        ("-o chart.png --width 4000000000", "limit"),
    ] {
        sandbox.fails(&args(flags), &[word]);
    }
    assert!(!sandbox.path("chart.png").exists());
}

#[test]
fn an_open_shape_leaves_and_arrives_at_its_angles_at_any_scale() {
    let lengths = [1.0, 1000.0].map(|scale| {
        let looped = [(0.0, 0.0), (4.0, 1.0), (3.0, 3.0), (2.0, 1.0), (5.0, -1.0)];
        let rows = looped.map(|(x, y)| format!("{},{}\n", x * scale, y * scale));
        let flags = format!("--open --ends angles:30,-90 --tolerance {} -o out.csv", 1e-8 * scale);
        let sandbox = sandbox(&format!("x,y\n{}", rows.concat()));
        sandbox.ok(&[&["shape"], &args(&flags)[1..]].concat());
        let cells = numbers(&sandbox.read("out.csv"));
        let points: Vec<Vec2> = cells.chunks(3).map(|row| Vec2::new(row[1], row[2])).collect();
        let steps: Vec<Vec2> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let angles = [steps[0], steps[steps.len() - 1]].map(|step| step.atan2().to_degrees());
        assert_near(&angles, &[30.0, -90.0], 0.05);
        steps.iter().map(|step| step.length()).sum::<f64>() / scale
    });
    assert_near(&lengths[..1], &lengths[1..], 1e-7);
}

//! Dates, times and units in `fairline interp`.

use crate::common::{Run, Sandbox};

fn run(table: &str, flags: &[&str]) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", table);
    sandbox.run(&[&["interp", "t.csv"], flags].concat())
}

#[test]
fn dates_and_times_are_x_in_any_usual_spelling() {
    for (first, last, middle) in [
        ("2024-02-28", "2024-03-01", "2024-02-29"),
        ("2023/02/27", "2023/03/01", "2023-02-28"),
        ("30/01/2024", "01/02/2024", "2024-01-31"),
        ("1/30/24", "2/1/24", "2024-01-31"),
        ("30.1.2024", "1.2.2024", "2024-01-31"),
        ("30-Jan-24", "1-Feb-24", "2024-01-31"),
        ("\"January 30, 2024\"", "\"Feb 1, 2024\"", "2024-01-31"),
        ("2023-12", "2024-02", "2024-01-01"),
        ("2024-01-31 23:00", "2024-02-01T01:00:01", "2024-02-01T00:00:00.5"),
        ("1/31/2024 11:00 AM", "1/31/2024 1:00 PM", "2024-01-31T12:00:00"),
        ("2024-03-31T01:00+01:00", "2024-03-31T04:00+02:00", "2024-03-31T02:00:00"),
        ("9:30", "11:00", "10:15:00"),
    ] {
        for mark in [",", ";", "\t"] {
            let table = format!("When{mark}Level\n{first}{mark}1\n{last}{mark}3\n");
            let found = run(&table, &["--samples", "3"]);
            assert_eq!(
                (found.stdout.lines().nth(2), &*found.stderr),
                (Some(&*format!("{middle},2")), ""),
                "{table}"
            );
        }
    }
    let apart = "Date Time Level\n2024-01-31 23:00 1\n2024-02-01 01:00 3\n";
    for table in [apart, &apart.replace(' ', ",")] {
        assert_eq!(
            run(table, &["--at", "2024-02-01"]).stdout,
            "Date,Level\n2024-02-01T00:00:00,2\n"
        );
    }
}

#[test]
fn queries_take_and_give_dates() {
    let table = "n,Day,Level\n1,2024-01-01,-2\n2,2024-01-03,0\n3,2024-01-09,6\n";
    assert_eq!(run(table, &["--roots"]).stdout, "series,Day\nLevel,2024-01-03\n");
    let integral = run(table, &["--integral", "2024-01-03,5 Jan 2024"]);
    assert_eq!(integral.stdout, "from,to,Level\n2024-01-03,2024-01-05,2\n");
    assert!(integral.stderr.contains("counted in days"));
    assert!(run(table, &["--at", "2024-02-01"]).stderr.contains("(2024-01-01 to 2024-01-09)"));
    for (at, words) in [("4", "not a date"), ("01/02/2024", "day or the month first")] {
        assert!(run(table, &["--at", at]).stderr.contains(words));
    }
    let chart = |table: &str| run(table, &["-o", "-", "--format", "svg"]).stdout;
    let counted = chart("Day,Level\n19723,-2\n19725,0\n19731,6\n");
    assert!(counted.contains("<svg") && chart(table).contains("<svg") && chart(table) != counted);
}

#[test]
fn a_date_that_could_be_read_two_ways_gets_a_message() {
    let table = "01/02/2024,1\n01/04/2024,3\n";
    let unsure = run(table, &[]);
    assert_eq!(unsure.code, Some(2));
    assert!(
        ["line 1", "--day-first or --month-first"]
            .iter()
            .all(|words| unsure.stderr.contains(words))
    );
    for (flag, middle) in [("--day-first", "2024-03-02,2"), ("--month-first", "2024-01-03,2")] {
        assert_eq!(run(table, &[flag, "--samples", "3"]).stdout.lines().nth(2), Some(middle));
    }
    let rising = run("01/12/2024,1\n02/01/2024,3\n", &[]);
    assert!(rising.code == Some(0) && rising.stderr.contains("read as month-first; --day-first"));

    for (table, words) in [
        ("2024-02-28,1\n2024-02-30,2\n", "no day of the calendar"),
        ("2024-02-28,1\n2024-02-27,2\n", "must increase"),
        ("23:30,1\n00:30,2\n", "past midnight"),
    ] {
        let said = run(table, &[]).stderr;
        assert!(said.contains("line 2") && said.contains(words), "{said}");
    }
}

#[test]
fn units_after_numbers_and_under_the_header() {
    for (table, header) in [
        ("Time,Force\n0 s,1 kN\n2 s,3 kN\n", "Time,Force"),
        ("Time;Temp\n0s;1,0 °C\n2s;3,0 °C\n", "Time,Temp"),
        ("Time (s),Lift [mm]\ns,mm\n0,1\n2,3\n", "Time (s),Lift [mm]"),
        ("time_s,Speed\n[s],[m/s]\n0,1\n2,3\n", "time_s,Speed [m/s]"),
        ("Time,Temp (°C)\nmin,°C\n0,1\n2,3\n", "Time [min],Temp (°C)"),
        ("h,V\n0,1\n2,3\n", "h,V"),
    ] {
        let found = run(table, &["--at", "1"]);
        assert_eq!((found.stdout, found.stderr), (format!("{header}\n1,2\n"), String::new()));
    }
    assert!(
        run("t,y\n500 ms,1\n600 s,2\n", &[])
            .stderr
            .contains("line 3: in column \"t\", numbers in s follow numbers in ms")
    );
}

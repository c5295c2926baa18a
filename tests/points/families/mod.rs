//! Generated outlines, against their truth.

mod judge;
mod outlines;

use fairline::kurbo::{Affine, Point};

pub use judge::strays;
use judge::{FORMS, Form, Trial};
use outlines::FAMILIES;

/// The seeds up to here were looked at while the prices were tuned. The tests use later ones.
const UNSEEN: u64 = 1000;

/// The faults among some trials, each with its seed.
fn faults(family: outlines::Family, form: Form, trials: u64) -> Option<Vec<(u64, String)>> {
    let mut faults = Vec::new();
    for seed in UNSEEN..UNSEEN + trials {
        faults.extend(Trial::new(family, form, seed)?.fault().map(|fault| (seed, fault)));
    }
    Some(faults)
}

#[test]
fn a_sample_of_each_family_is_right() {
    for (name, family) in FAMILIES {
        let trials = |form| if matches!(form, Form::Scanned | Form::Traced) { 4 } else { 20 };
        let found =
            FORMS.into_iter().filter_map(|form| Some((form, faults(family, form, trials(form))?)));
        let found: Vec<_> = found.collect();
        // 3% of the 68 trials.
        assert!(
            found.iter().map(|(_, faults)| faults.len()).sum::<usize>() <= 2,
            "{name}: {found:?}"
        );
    }
}

#[test]
#[ignore = "takes a few minutes; it prints the table in docs/shapes.md"]
fn the_table_in_the_manual() {
    const TRIALS: u64 = 400;
    let manual = std::fs::read_to_string(crate::common::project("docs/shapes.md")).unwrap();
    let share = |faults: Vec<_>| 100.0 - faults.len() as f64 * 100.0 / TRIALS as f64;
    let table =
        FAMILIES.map(|(_, family)| FORMS.map(|form| faults(family, form, TRIALS).map(share)));
    let row = |at: usize| {
        let cells =
            table[at].map(|share| share.map_or("–".into(), |share| format!("{share:.1}")));
        format!("| {} | {} |", FAMILIES[at].0, cells.join(" | "))
    };
    let rows: Vec<String> = (0..table.len()).map(row).collect();
    println!("{}", rows.join("\n"));
    assert!(rows.iter().all(|row| manual.contains(row)));

    // Each kind of outline is a family, and so is each form, such as the pixel traces.
    let columns = (0..FORMS.len()).map(|form| table.map(|row| row[form]).to_vec());
    for family in table.iter().map(|row| row.to_vec()).chain(columns) {
        let shares: Vec<f64> = family.into_iter().flatten().collect();
        assert!(shares.iter().sum::<f64>() >= 97.0 * shares.len() as f64, "{shares:?}");
    }
}

#[test]
fn turning_scaling_moving_reversing_or_starting_elsewhere_changes_nothing() {
    for (seed, (name, family)) in (UNSEEN..).zip(FAMILIES.repeat(3)) {
        for form in [Form::Exact, Form::Rounded, Form::Noisy, Form::Scanned] {
            let Some(mut trial) = Trial::new(family, form, seed) else { continue };
            let wanted = trial.curve(&trial.points);
            let scale = [1e-6, 0.37, 2e5][seed as usize % 3];
            let map =
                Affine::rotate(seed as f64).then_translate((300.0, -70.0).into()).then_scale(scale);
            let mut moved: Vec<Point> =
                trial.points.iter().rev().map(|&point| map * point).collect();
            let start = if trial.outline.closed { moved.len() / 3 } else { 0 };
            moved.rotate_left(start);
            let near = trial.smooth.map_or(1e-6, |distance| 2.0 * distance);
            trial.smooth = trial.smooth.map(|distance| distance * scale);

            let found = trial.curve(&moved);
            let is_kept = |corner: Point| {
                wanted.corners().any(|own| (map * own).distance(corner) < near * scale)
            };
            assert!(found.corners().all(is_kept), "{name} {form:?} {seed}");
            assert_eq!(found.corners().count(), wanted.corners().count(), "{name} {form:?} {seed}");
            let off = (found.length() / scale - wanted.length()).abs();
            assert!(off < 10.0 * near, "{name} {form:?} {seed}: {off}");
        }
    }
}

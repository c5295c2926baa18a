//! `fairline diff` on two folders.

use std::fs;

use fairline::compare::{Allowance, Batch, Status};

use crate::common::Sandbox;
use crate::{NOISE, SIDES, STOP, case};

#[test]
fn changed_new_and_missing_images_are_listed() {
    let sandbox = Sandbox::mixed();
    sandbox.write("actual/notes.txt", "not an image");
    let listing = "\
missing  dropped.png: no image for this reference
new      sans/added.png: no reference for this image
changed  serif/stop.png: 6 pixels differ by up to 255 of 255 levels, in 3x2 at 222,19; the pixel \
check failed; it would pass with --budget 6
4 images: 1 changed, 1 new, 1 missing, 1 same
";
    assert_eq!(sandbox.diff(&SIDES, &[]).stdout, listing);
}

#[test]
fn each_of_them_fails_the_run_alone() {
    let sandbox = Sandbox::mixed();
    for (filter, code) in [("serif", 1), ("added.png", 1), ("drop*", 1), ("noise.png", 0)] {
        let run = sandbox.diff(&SIDES, &["--filter", filter, "--json"]);
        assert_eq!((run.code, run.each("name").len()), (Some(code), 1), "{filter}");
    }
}

#[test]
fn finding_no_images_is_an_error() {
    let sandbox = Sandbox::mixed();
    sandbox.write("one/notes.txt", "");
    sandbox.write("two/notes.txt", "");
    sandbox.fails(&["diff", "one", "two"], &["no images"]);
    sandbox.fails(&["diff", "one", "two", "--shard", "1/2", "--accept"], &["no images"]);
    sandbox.fails(&["diff", "expected", "actual", "--filter", "mono/*"], &["no images", "mono/*"]);
    sandbox.fails(&["diff", "expected", "absent"], &["absent"]);
    sandbox.fails(&["diff", "expected", "actual/noise.png"], &["two images or two folders"]);
}

#[test]
fn an_unreadable_file_is_reported_without_stopping_the_rest() {
    let sandbox = Sandbox::mixed();
    SIDES
        .iter()
        .for_each(|side| sandbox.write(&format!("{side}/broken.PNG"), "alike, but no image"));
    let run = sandbox.diff(&SIDES, &["--json"]);
    assert_eq!(run.each("status"), ["error", "missing", "same", "new", "changed"]);
    assert!(run.code == Some(2) && run.stderr.contains("broken.PNG"), "{run:?}");
}

#[test]
fn shards_share_out_every_image_once_by_its_name_alone() {
    let sandbox = Sandbox::new();
    (0..60).for_each(|index| sandbox.add(&format!("{index}.png"), NOISE));
    let shard = |shard| sandbox.diff(&SIDES, &["--json", "--shard", shard]).each("name");
    let shares = ["1/3", "2/3", "3/3"].map(shard);
    assert!(shares.iter().all(|share| share.len() >= 10), "{shares:?}");
    let mut all = shares.concat();
    all.sort();
    assert_eq!(all, shard("1/1"));

    fs::remove_file(sandbox.path("actual/0.png")).unwrap();
    sandbox.add("00.png", NOISE);
    assert!(shares[1].iter().all(|name| shard("2/3").contains(name)));
}

#[test]
fn accepting_keeps_to_its_filter_and_removes_orphans_only_when_asked() {
    let sandbox = Sandbox::mixed();
    let statuses =
        |flags: &[&str]| sandbox.diff(&SIDES, &[flags, &["--json"]].concat()).each("status");
    sandbox.ok(&[
        "diff",
        "expected",
        "actual",
        "--accept",
        "--remove-orphans",
        "--filter",
        "serif/*",
    ]);
    assert_eq!(sandbox.bytes("expected/serif/stop.png"), sandbox.bytes("actual/serif/stop.png"));
    assert_eq!(statuses(&[]), ["missing", "same", "new", "same"]);
    assert_eq!(statuses(&["--accept"]), ["missing", "same", "accepted", "same"]);
    assert_eq!(statuses(&["--accept", "--remove-orphans"]), ["removed", "same", "same", "same"]);
    assert_eq!(statuses(&[]), ["same"; 3]);
    // Noise stays out of version control.
    assert_eq!(sandbox.bytes("expected/noise.png"), fs::read(&case(NOISE)[0]).unwrap());
}

#[test]
fn a_failed_build_costs_no_reference() {
    let sandbox = Sandbox::mixed();
    sandbox.write("actual/noise.png", "");
    assert_eq!(sandbox.diff(&SIDES, &["--accept"]).code, Some(2));
    sandbox.write("empty/log.txt", "");
    sandbox.fails(&["diff", "expected", "empty", "--accept", "--remove-orphans"], &["no orphan"]);
    assert_eq!(sandbox.bytes("expected/noise.png"), fs::read(&case(NOISE)[0]).unwrap());
}

#[test]
fn the_first_accept_makes_the_folder_of_references() {
    let sandbox = Sandbox::mixed();
    sandbox.ok(&["diff", "first", "actual", "--accept"]);
    assert_eq!(sandbox.ok(&["diff", "first", "actual", "--exact"]).stdout, "3 images: 3 same\n");
}

#[test]
fn each_changed_image_has_a_picture_until_it_is_mended() {
    let sandbox = Sandbox::mixed();
    sandbox.diff(&SIDES, &["-o", "pictures", "--accept"]);
    sandbox.diff(&case(STOP), &["-o", "one.png"]);
    assert_eq!(sandbox.bytes("pictures/serif/stop.diff.png"), sandbox.bytes("one.png"));
    sandbox.diff(&SIDES, &["-o", "pictures"]);
    assert!(!sandbox.path("pictures/serif/stop.diff.png").exists());
    sandbox.fails(&["diff", "expected", "actual", "-o", "actual/pictures"], &["beside"]);
}

#[test]
#[cfg(unix)]
fn links_are_followed_but_not_round_in_circles() {
    use std::os::unix::fs::symlink;
    let sandbox = Sandbox::mixed();
    symlink("..", sandbox.path("actual/sans/up")).unwrap();
    symlink("noise.png", sandbox.path("actual/dropped.png")).unwrap();
    symlink("nowhere", sandbox.path("actual/broken.png")).unwrap();
    let statuses = sandbox.diff(&SIDES, &["--json"]).each("status");
    assert_eq!(statuses, ["error", "same", "same", "new", "changed"]);
}

#[test]
fn the_library_runs_a_batch() -> fairline::Result<()> {
    let sandbox = Sandbox::mixed();
    let batch = Batch::new(sandbox.path("expected"), sandbox.path("actual"));
    let mut report = batch.allowance(Allowance::exact()).filter("*.png").shard(1, 1).run()?;
    let noise = &report.entries()[1];
    assert_eq!((noise.name().to_str(), noise.status()), (Some("noise.png"), Status::Changed));
    assert!(noise.status().is_failure() && noise.message().starts_with("870 pixels differ"));
    assert!(!report.is_match() && report.comparison().is_none());
    report.accept();
    report.remove_orphans()?;
    assert_eq!(report.to_string(), "4 images: 3 accepted, 1 removed");
    assert!(report.is_match());
    Ok(())
}

#[test]
fn one_file_beside_the_references_holds_the_allowances_of_single_images() {
    let sandbox = Sandbox::new();
    for name in ["a b.png", "c#.png", "sub/a b.png", "sub/d.png", "e.png"] {
        sandbox.add(name, STOP);
    }
    sandbox.add("noise.png", NOISE);
    sandbox.add("row.png", "differs-one-more-row");
    let rules = "# masks\n[./a b.png]\nignore = 222,19,2,2\nignore = 224,19,1,2 ; the rest\n\
                 [sub]\r\nbudget = 6\n[d.png]\rBudget = \"0.03%\"\n[c#.png] # odd\nflat=255\n\
                 [noise.png]\npreset = exact\n[row.png]\nshift = 1\n[gone.png]\n";
    sandbox.write("expected/allowances.ini", rules);
    let run = sandbox.diff(&SIDES, &["--json"]);
    assert_eq!(
        run.each("status"),
        ["same", "same", "changed", "changed", "same", "same", "changed"]
    );
    assert!(run.stderr.contains("allowances.ini: line 15: [gone.png] matches no image"), "{run:?}");
    assert!(sandbox.diff(&SIDES, &[]).stdout.contains("a b.png: 6 changed pixels are ignored\n"));

    for (rules, cause) in [
        ("flat = 3", "line 1: expected [PATTERN]"),
        ("[a]\n\nflatt = 3", "line 3: \"flatt\" is not one of"),
        ("[a]\nedge = nan", "0 to 255"),
        ("[a]\nshift = 33", "limit of 32"),
        ("[a]\nignore = 1,2,3", "X,Y,W,H"),
        ("[{a]", "unclosed"),
    ] {
        sandbox.write("expected/allowances.ini", rules);
        sandbox.fails(&["diff", "expected", "actual"], &["allowances.ini", cause]);
    }
}

#[test]
fn gif_and_tiff_are_compared_and_other_pictures_are_named() {
    let sandbox = Sandbox::new();
    for (side, grey) in SIDES.into_iter().zip([255, 0]) {
        sandbox.add("noise.png", NOISE);
        for name in ["a.gif", "b.tif", "c.TIFF"] {
            let image = image::RgbImage::from_pixel(4, 3, image::Rgb([grey; 3]));
            image.save(sandbox.path(&format!("{side}/{name}"))).unwrap();
        }
    }
    ["actual/logo.svg", "expected/sub/x.AVIF", "actual/log.txt"].iter().for_each(|name| {
        sandbox.write(name, "");
    });
    let run = sandbox.diff(&SIDES, &["--json", "--report", "report.html"]);
    assert_eq!(run.each("status"), ["changed", "changed", "changed", "same"]);
    assert_eq!(run.json()["skipped"], serde_json::json!(["logo.svg", "sub/x.AVIF"]));
    assert!(run.stderr.contains("skipped") && run.stderr.ends_with(": logo.svg, sub/x.AVIF\n"));
    assert!(!sandbox.read("report.html").contains("data:image/tiff"));
}

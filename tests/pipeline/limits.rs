//! Jobs past the limits are refused, and large ones within them run, in bounded memory.

#![cfg(target_os = "linux")]

use std::process::Command;

use crate::common::{Random, Run, Sandbox, project};

/// Runs the command under a `ulimit`.
fn limited(sandbox: &Sandbox, limit: &str, args: &str) -> Run {
    let script = format!("ulimit {limit} && exec \"$0\" {args} -o out.png");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_fairline")]).current_dir(sandbox.path(""));
    shell.env("RAYON_NUM_THREADS", "4").output().unwrap().into()
}

#[test]
fn bad_and_enormous_jobs_are_refused_within_two_gigabytes() {
    let (sandbox, mut random) = (Sandbox::new(), Random(10));
    let font = std::fs::read(project("fonts/DejaVuSans.ttf")).unwrap();
    sandbox.write("cut.ttf", &font[..3000]);
    sandbox.write("empty.csv", "");
    sandbox.write("one.csv", "x,y\n1,2\n");
    sandbox.write("nan.csv", "x,y\n0,0\n1,NaN\n2,0\n1,-1\n");
    let row = |_| format!("{},{}\n", random.between(0.0, 1.0), random.between(0.0, 1.0));
    sandbox.write("shuffled.csv", (0..150_000).map(row).collect::<String>());
    for (args, words) in [
        ("text a --size 1e9", "limit of 262144 pixels"),
        ("text a --size 0", "size"),
        ("text a --size nan", "size"),
        ("text a --size 1e300 --view 0,0,9,9", "limit"),
        ("text a --width 200000 --height 200000", "limit of 4294967295 pixels"),
        ("text a --tolerance 1e-300", "limit of precision"),
        ("text a --size 999 --stroke red --dash 0.001", "limit of 200000 dashes"),
        ("text a --font missing.ttf", "missing.ttf"),
        ("text a --font cut.ttf", "cut.ttf"),
        ("shape empty.csv", "empty.csv"),
        ("shape one.csv", "one.csv"),
        ("shape nan.csv", "nan.csv: line 3"),
        ("shape shuffled.csv --corners all", "limit of 160000000 crossings"),
        ("shape shuffled.csv --corners all --raster exact", "limit of 160000000 crossings"),
    ] {
        let Run { code, stderr, .. } = limited(&sandbox, "-v 2000000", args);
        let error = stderr.lines().last().unwrap_or_default();
        assert!(code == Some(2) && error.contains(words), "{args}: {code:?} {stderr}");
        assert!(!sandbox.path("out.png").exists(), "{args}");
    }
}

#[test]
#[ignore = "slow without --release"]
fn a_poster_of_a_billion_pixels_is_drawn_in_256_megabytes() {
    for raster in ["tiny-skia", "exact"] {
        let sandbox = Sandbox::new();
        let args = format!("text @ --size 32000 --view 0,-7768,32768,25000 --raster {raster}");
        let run = limited(&sandbox, "-d 250000", &args);
        assert_eq!(run.code, Some(0), "{}", run.stderr);
        assert_eq!(image::image_dimensions(sandbox.path("out.png")).unwrap(), (32768, 32768));
    }
}

//! Builds closed splines through 2-D points, beside SciPy.
//!
//! `cargo bench --bench spline`
//!
//! Each row is measured in a process of its own, so that its peak memory is its own.
//! Fairline uses every core and SciPy one; `RAYON_NUM_THREADS=1` compares them core for core.

use std::error::Error;
use std::f64::consts::TAU;
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use fairline::Contour;
use fairline::kurbo::Point;
use fairline::spline::CubicSpline;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/scipy_spline.py");
const ROUNDS: usize = 15;
const COUNTS: [usize; 2] = [100_000, 1_000_000];
/// `contour` starts from the points alone; `periodic` is given their parameters too.
const JOBS: [(&str, &str); 2] = [("contour", "Contour::closed"), ("periodic", "CubicSpline")];

fn main() -> Result<()> {
    if let [job, count] = &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        return measure(job, count.parse()?);
    }
    println!("| Closed spline | Points | ms | Peak MB | SciPy, ms | Times faster |");
    println!("|---|--:|--:|--:|--:|--:|");
    for (job, name) in JOBS {
        let mut rows = Vec::new();
        for count in COUNTS {
            let arguments = [job, &count.to_string()];
            let [time, memory, x] =
                figures(Command::new(std::env::current_exe()?).args(arguments))?;
            let peer = match figures(Command::new("python3").arg(SCRIPT).args(arguments)) {
                Ok([peer, peer_x]) if (x - peer_x).abs() < 1e-9 => {
                    format!("{peer:.1} | {:.1}", peer / time)
                }
                Ok([_, peer_x]) => return Err(format!("SciPy gives {peer_x}, not {x}").into()),
                Err(error) => {
                    eprintln!("SciPy did not run: {error}");
                    "– | –".into()
                }
            };
            println!("| {name} | {count} | {time:.1} | {memory:.1} | {peer} |");
            rows.push([time, memory]);
        }
        let [time, memory] = [0, 1].map(|k| rows[1][k] / rows[0][k]);
        println!("| {name} | ×10 | ×{time:.1} | ×{memory:.1} | | |");
    }
    Ok(())
}

/// The numbers that a command prints.
fn figures<const N: usize>(command: &mut Command) -> Result<[f64; N]> {
    let output = command.output()?;
    let text = String::from_utf8(output.stdout)?;
    let numbers: Vec<f64> = text.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    numbers.try_into().map_err(|_| String::from_utf8_lossy(&output.stderr).trim().into())
}

/// Prints the best time in ms, the peak memory in MB, and x in the middle of the first span.
fn measure(job: &str, count: usize) -> Result<()> {
    let mut points: Vec<Point> = (0..count).map(|i| flower(i as f64 / count as f64)).collect();
    let (time, x) = if job == "contour" {
        best(|| Contour::closed(black_box(&points).iter().copied()).solve(), |c| c.point(0.5).x)?
    } else {
        points.push(points[0]);
        let mut t = vec![0.0];
        for (i, pair) in points.windows(2).enumerate() {
            t.push(t[i] + pair[0].distance(pair[1]));
        }
        let build = || CubicSpline::through(black_box(&t), &points).periodic().solve();
        best(build, |spline| spline.value(0.5 * t[1]).map_or(f64::NAN, |point| point.x))?
    };
    println!("{time} {} {x}", peak_megabytes().unwrap_or(f64::NAN));
    Ok(())
}

fn best<T>(
    build: impl Fn() -> fairline::Result<T>,
    probe: impl Fn(&T) -> f64,
) -> Result<(f64, f64)> {
    let (mut least, mut x) = (f64::INFINITY, f64::NAN);
    for _ in 0..ROUNDS {
        let start = Instant::now();
        let built = black_box(build()?);
        least = least.min(1e3 * start.elapsed().as_secs_f64());
        x = probe(&built);
    }
    Ok((least, x))
}

/// Unevenly spaced points on seven petals, as in the script.
fn flower(turn: f64) -> Point {
    let angle = TAU * turn + 0.1 * (5.0 * TAU * turn).sin();
    let radius = 1000.0 + 300.0 * (7.0 * angle).sin();
    Point::new(radius * angle.cos(), radius * angle.sin())
}

/// Linux only.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(kilobytes.parse::<f64>().ok()? * 1024.0 / 1e6)
}

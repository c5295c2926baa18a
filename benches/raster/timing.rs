//! Timing jobs that take turns, so that a slow spell of the machine falls on all of them.

use std::time::{Duration, Instant};

const LEAST_ROUNDS: usize = 3;
const LEAST_TIME: Duration = Duration::from_millis(1000);

/// The shortest time in seconds of each of `count` jobs. `job` returns the time that counts.
pub fn best_of_turns(count: usize, mut job: impl FnMut(usize) -> Duration) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; count];
    let (start, mut rounds) = (Instant::now(), 0);
    while rounds < LEAST_ROUNDS || start.elapsed() < LEAST_TIME {
        for (index, best) in best.iter_mut().enumerate() {
            // The first run refills the caches after the other jobs.
            *best = best.min(job(index).min(job(index)).as_secs_f64());
        }
        rounds += 1;
    }
    best
}

pub fn time<T>(job: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    std::hint::black_box(job());
    start.elapsed()
}

/// A number to three significant digits.
pub fn figure(number: f64) -> String {
    let decimals = (2.0 - number.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{number:.decimals$}")
}

//! Several files, each drawn by whichever thread is free.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

use fairline::render::{SvgReader, files_in};
use fairline::{Drawing, ErrorKind, Format};

use super::Args;
use crate::console::{self, Failure};
use crate::progress::Progress;

/// An SVG file and its picture.
type Job = [PathBuf; 2];

/// Draws all that can be drawn, and tells whether that was everything.
pub fn run(args: &Args, reader: &SvgReader, folder: &Path) -> Result<bool, Failure> {
    let jobs = jobs(&args.files, folder);
    let files = || jobs.iter().flatten();
    if files().next().is_some() {
        console::spare_inputs(files().map(|[input, _]| input), files().map(|[_, output]| output))?;
        console::create_folder(folder)?;
    }
    let (next, failed, progress) = (AtomicUsize::new(0), AtomicUsize::new(0), Progress::start());
    let threads = rayon::current_num_threads().min(jobs.len());
    let (sharing, large) = (reader.clone().divide_limits(threads), Mutex::new(Vec::new()));
    // With `sharing`, a file that is past a limit is put off until it can have all the memory.
    let run = |index: usize, is_alone: bool| {
        let mut warnings = Vec::new();
        let done = jobs[index].clone().map_err(Failure::from).and_then(|job| {
            let drawing =
                args.drawing(if is_alone { reader } else { &sharing }, &job[0], &mut warnings);
            match drawing {
                Err(failure) if !is_alone && is_past_limit(&failure) => {
                    large.lock().unwrap_or_else(PoisonError::into_inner).push(index);
                    Ok(())
                }
                drawing => write(&drawing?, &job, folder),
            }
        });
        failed.fetch_add(done.is_err().into(), Ordering::Relaxed);
        if done.is_err() || !warnings.is_empty() {
            progress.aside(|| {
                warnings.iter().for_each(console::warn);
                done.unwrap_or_else(console::error);
            });
        }
    };
    let work = || {
        while let index = next.fetch_add(1, Ordering::Relaxed)
            && index < jobs.len()
        {
            run(index, threads == 1);
            progress.set(index as u64, jobs.len() as u64);
        }
    };
    // Not rayon's threads: one that waited for a band of its picture would begin another file.
    thread::scope(|scope| {
        for _ in 1..threads {
            // This thread does the work of any that cannot be started.
            let _ = thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work);
        }
        work();
    });
    let large = std::mem::take(&mut *large.lock().unwrap_or_else(PoisonError::into_inner));
    large.into_iter().for_each(|index| run(index, true));
    drop(progress);
    let (failed, all) = (failed.into_inner(), jobs.len());
    if failed > 0 && all > 1 {
        console::note(format!("{} of {all} pictures are drawn", all - failed));
    }
    Ok(failed == 0)
}

fn is_past_limit(failure: &Failure) -> bool {
    failure.downcast_ref().map(fairline::Error::kind) == Some(ErrorKind::Limit)
}

fn write(drawing: &Drawing, [input, output]: &Job, folder: &Path) -> Result<(), Failure> {
    if let Some(inner) = output.parent().filter(|&parent| parent != folder) {
        console::create_folder(inner)?;
    }
    let written = console::write(output, |out| drawing.write(Format::Png, out));
    written.map_err(|error| super::blame(input, error))
}

/// A folder's pictures keep their paths inside it. No two files get the same picture.
fn jobs(inputs: &[PathBuf], folder: &Path) -> Vec<Result<Job, String>> {
    let mut jobs = Vec::new();
    let job = |input: PathBuf, name: &Path| [input, folder.join(name).with_extension("png")];
    for input in inputs {
        let shown = input.display();
        match input.file_name() {
            _ if input.is_dir() => match files_in(input) {
                Ok(names) if names.is_empty() => {
                    jobs.push(Err(format!("{shown}: it holds no .svg or .svgz file")))
                }
                Ok(names) => jobs.extend(names.into_iter().map(|name| {
                    name.map(|name| job(input.join(&name), &name))
                        .map_err(|error| error.to_string())
                })),
                Err(error) => jobs.push(Err(error.to_string())),
            },
            Some(name) if !console::is_standard(input) => {
                jobs.push(Ok(job(input.clone(), name.as_ref())))
            }
            _ => jobs.push(Err(format!("{shown}: it has no name to give its picture in a folder"))),
        }
    }
    let mut taken = HashMap::<PathBuf, PathBuf>::new();
    jobs.retain_mut(|job| {
        let Ok([input, output]) = job else { return true };
        let Some(first) = taken.get(output) else {
            return taken.insert(output.clone(), input.clone()).is_none();
        };
        let is_repeat = first == input;
        let (input, output, first) = (input.display(), output.display(), first.display());
        *job = Err(format!("{input}: {output} is already the picture of {first}"));
        !is_repeat
    });
    jobs
}

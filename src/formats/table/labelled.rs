//! Coordinates that each carry the name of their axis, as in `X= 1 Y= 2`; and G-code, which looks
//! much the same but is a program.

use super::form::{Form, Source};
use super::number;
use super::records::{Record, has_digit, lines};
use crate::error::{Error, Result, Warning};
use crate::formats::decode::excerpt;
use crate::limits::POINTS;

/// How many lines are looked at to tell the kind of file.
const SAMPLE: usize = 400;

/// Refuses a text in which codes such as `G1` move a tool to places such as `X1.5`.
pub(super) fn refuse_g_code(text: &str) -> Result<()> {
    // A letter with a number straight after it, on a line that holds nothing else but a comment.
    let words = |line: &Record| {
        let code = line.text.split(['(', ';']).next().unwrap_or("").trim().to_ascii_uppercase();
        let is_number = |text: &str| text.trim().trim_end_matches('*').parse::<f64>().is_ok();
        let mut numbers = code.split(|c: char| c.is_ascii_alphabetic());
        let is_code = numbers.next() == Some("") && numbers.all(is_number);
        code.chars().filter(|c| is_code && c.is_ascii_alphabetic()).collect::<String>()
    };
    let sample: Vec<(usize, String)> =
        lines(text).take(SAMPLE).map(|line| (line.line, words(&line))).collect();
    let first = sample.iter().find(|(_, words)| words.contains('G'));
    match first.filter(|_| sample.iter().any(|(_, words)| words.len() > 1 && words.contains(['X', 'Y']))) {
        Some(&(line, _)) => Err(Error::unsupported(
            "this is G-code, a program that moves a tool, and not a list of points; export the part \
             as DXF, or its points as CSV",
        )
        .at_line(line)),
        None => Ok(()),
    }
}

/// Each axis that a line names (0 to 2), with the text of its value.
fn labelled(line: &str) -> impl Iterator<Item = (usize, &str)> {
    line.match_indices(['x', 'X', 'y', 'Y', 'z', 'Z']).filter_map(|(at, letter)| {
        let after = &line[at + 1..];
        let value = after
            .strip_prefix('\'')
            .unwrap_or(after)
            .trim_start()
            .strip_prefix(['=', ':'])?
            .trim_start();
        let end = value.find(|c: char| c.is_whitespace() || ";)]}\"|xXyYzZ".contains(c));
        let value = value[..end.unwrap_or(value.len())].trim_end_matches([',', '\'']);
        let is_word = line[..at].ends_with(|c: char| c.is_alphabetic() || c == '_');
        (!is_word).then(|| (usize::from(letter.as_bytes()[0].to_ascii_lowercase() - b'x'), value))
    })
}

fn holds_point(line: &Record) -> bool {
    let mut axes =
        labelled(line.text).take(3).filter(|(_, value)| number::parse(value, None).is_some());
    line.comment().is_none() && axes.next().zip(axes.next()).is_some_and(|(a, b)| a.0 != b.0)
}

/// The table of a text's labelled points, or `None` if it is some other kind of text.
pub(super) fn to_table(text: &str) -> Result<Option<Source<'static>>> {
    let sample = || lines(text).filter(|line| has_digit(line.text)).take(SAMPLE);
    let is_row = |line: &Record| {
        let cells = line.text.split([',', ';', ' ', '\t', '|']).filter(|cell| !cell.is_empty());
        !holds_point(line)
            && cells.take(4).filter_map(|cell| number::parse(cell, None)).count() >= 2
    };
    let points: usize =
        sample().filter(holds_point).map(|line| labelled(line.text).take(9).count() / 2).sum();
    if points < 2 || points <= sample().filter(is_row).count() {
        return Ok(None);
    }

    let (mut rows, mut numbers) = (String::new(), vec![0]);
    let mut count = 0;
    let (mut has_z, mut aside, mut left_out) = (false, None, None);
    for line in lines(text).filter(|line| line.comment().is_none()) {
        // AutoCAD's list of a polyline gives the centre of each arc in the same way.
        let lower = line.text.trim_start().chars().take(6).collect::<String>().to_lowercase();
        let is_arc = ["center", "centre", "bulge"].iter().any(|word| lower.starts_with(word));
        // Once the points have begun, a line with a label is one, however damaged.
        let is_next =
            numbers.len() > 1 && labelled(line.text).nth(usize::from(aside.is_some())).is_some();
        if is_arc || !(is_next || holds_point(&line)) {
            if has_digit(line.text) && numbers.len() > 1 {
                aside = aside.or(Some(line));
                left_out = left_out.or(is_arc.then_some(line));
            } else if numbers.len() > 1 && !rows.ends_with("\n\n") {
                rows.push('\n');
                numbers.push(line.line as u32);
            }
            continue;
        }
        left_out = left_out.or(aside.take());
        let mut values = labelled(line.text).peekable();
        while values.peek().is_some() {
            let mut cells = [None; 3];
            while let Some((axis, value)) = values.next_if(|&(axis, _)| cells[axis].is_none()) {
                cells[axis] = Some(value);
            }
            count += 1;
            if count > POINTS.most {
                return Err(POINTS.exceeded().at_line(line.line));
            }
            has_z |= cells[2].is_some();
            rows += &cells.map(|cell| cell.unwrap_or("")).join("\t");
            rows.push('\n');
            numbers.push(line.line as u32);
        }
    }
    let told = |Record { line, text }| {
        let text = excerpt(text.trim());
        Warning::new(format!(
            "line {line}: {text} is not a point, and is left out with any like it; DXF keeps arcs"
        ))
    };
    let text = format!("x\ty{}\n{rows}", if has_z { "\tz" } else { "" }).into();
    Ok(Some(Source {
        text,
        form: Form::Labelled,
        lines: Some(numbers),
        warnings: left_out.map(told).into_iter().collect(),
    }))
}

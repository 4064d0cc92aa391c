//! Coordinates in a table, as spreadsheets and scripts write them.

use super::map::too_many;
use super::{ImportError, Map, excerpt, refuse};
use crate::limits::MAX_LEDS;

/// How far down the header, or else the first row of numbers, may be.
const MAX_TITLE_ROWS: usize = 50;

struct Row {
    line: u64,
    cells: Vec<String>,
}

/// Which cells hold what.
struct Columns {
    axes: Vec<usize>,
    number: Option<usize>,
    /// How many cells a row may have.
    width: usize,
}

/// The LED of one row.
struct Place {
    number: f32,
    point: [f32; 3],
    line: u64,
}

/// Stands for a missing LED number. It is not whole, so the rows then keep the order of the file.
const NO_NUMBER: f32 = 0.5;

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(delimiter);
    reader.from_reader(text.as_bytes()).into_records().map_while(Result::ok).filter_map(move |record| {
        // The reader's position is where it began to look, before any empty lines.
        let position = record.position()?;
        let skipped = text.as_bytes()[position.byte() as usize..].iter().take_while(|byte| **byte == b'\n').count();
        let cells = record.iter().map(|cell| cell.trim().trim_matches('"').trim());
        let mut cells: Vec<_> =
            cells.filter(|cell| delimiter != b' ' || !cell.is_empty()).take(256).map(String::from).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        // A spreadsheet's errors start with # too, and must not make a row vanish.
        let is_error = cells[0] == "#N/A" || cells[0].ends_with(['!', '?']) && !cells[0].contains(' ');
        let is_comment = cells[0].starts_with('#') && !is_error && header(&cells).is_none();
        (!is_comment).then_some(Row { line: position.line() + skipped as u64, cells })
    })
}

fn number(cell: &str) -> Option<f32> {
    cell.replace(',', ".").replace('−', "-").parse().ok().filter(|value: &f32| value.is_finite())
}

/// The columns that a header names. "X", "x (mm)" and "pos_x" are all x.
fn header(cells: &[String]) -> Option<Columns> {
    let find = |names: &[&str]| {
        let is_name = |word: &str| names.iter().any(|name| word.eq_ignore_ascii_case(name));
        let has_word = |cell: &String| cell.len() < 24 && cell.split(|c: char| !c.is_alphanumeric()).any(is_name);
        cells.iter().position(|cell| is_name(cell)).or_else(|| cells.iter().position(has_word))
    };
    let axes: Vec<_> = [find(&["x"])?, find(&["y"])?].into_iter().chain(find(&["z"])).collect();
    let number = find(&["index", "idx", "i", "led", "pixel", "node", "id", "n", "no", "number", "#"]);
    (axes[0] != axes[1]).then(|| Columns { number: number.filter(|at| !axes.contains(at)), axes, width: cells.len() })
}

/// The first row that is a header or all numbers: how many rows come before the data, and the header if any.
fn start(text: &str, delimiter: u8) -> Option<(usize, Option<Columns>)> {
    let top: Vec<_> = rows(text, delimiter).take(MAX_TITLE_ROWS).collect();
    let numbers = |row: &Row| row.cells.iter().filter(|cell| number(cell).is_some()).count();
    let first = top.iter().position(|row| numbers(row) >= 2)?;
    match top[..first].iter().enumerate().rev().find_map(|(at, row)| Some((at, header(&row.cells)?))) {
        // A row of units may follow the header. One with any number in it is data, to be read or refused.
        Some((at, columns)) => {
            Some((at + 1 + top[at + 1..].iter().take_while(|row| numbers(row) == 0).count(), Some(columns)))
        }
        None => {
            let damaged = top[..first].iter().rev().take_while(|row| row.cells.len() > 1 && numbers(row) > 0).count();
            Some((first - damaged, None))
        }
    }
}

pub fn read(text: &str) -> Result<Map, ImportError> {
    let text = &text.replace("\r\n", "\n").replace('\r', "\n");
    // A comma may be a decimal mark, so the other separators go first. One that finds a header is surely right.
    let starts =
        [b';', b'\t', b'|', b',', b' '].into_iter().filter_map(|delimiter| Some((delimiter, start(text, delimiter)?)));
    let spaces_last =
        |(delimiter, (_, columns)): &(u8, (usize, Option<Columns>))| (*delimiter == b' ', columns.is_none());
    let Some((delimiter, (skipped, columns))) = starts.min_by_key(spaces_last) else {
        return refuse("no coordinates were found; a map has a row of x, y and perhaps z for each LED");
    };
    let rows: Vec<_> = rows(text, delimiter).skip(skipped).take(MAX_LEDS as usize + 1).collect();
    if rows.len() > MAX_LEDS as usize {
        return too_many();
    }
    let counts = rows.len() > 1
        && rows.iter().zip(rows.iter().skip(1)).all(|(row, next)| {
            number(&row.cells[0]).zip(number(&next.cells[0])).is_some_and(|(row, next)| next == row + 1.0)
        });
    let note = (columns.is_none() && counts && rows[0].cells.len() == 3)
        .then(|| "the columns were read as x, y, z; if the first numbers the LEDs, add the header index,x,y".into());
    let columns = match (columns, rows[0].cells.len()) {
        (Some(columns), _) => columns,
        (None, width @ (2 | 3)) => Columns { axes: (0..width).collect(), number: None, width },
        (None, 4) if counts => Columns { axes: vec![1, 2, 3], number: Some(0), width: 4 },
        (None, width) => {
            let line = rows[0].line;
            return refuse(format_args!(
                "line {line} has {width} columns; add a header that says which are x, y and z"
            ));
        }
    };
    let mut places = rows.iter().map(|row| place(row, &columns)).collect::<Result<Vec<_>, _>>()?;
    places.sort_by(|a, b| a.number.total_cmp(&b.number));
    let solid = columns.axes.len() == 3;
    // Numbers that repeat, as when each strip counts from 0, or that are not whole, cannot be places on the wire.
    let numbered = places.windows(2).all(|pair| pair[0].number < pair[1].number)
        && places.iter().all(|place| place.number.fract() == 0.0);
    if columns.number.is_some() && numbered {
        let first = places[0].number;
        return Map::numbered(
            places.iter().map(|&Place { number, point, .. }| Ok(((number - first) as usize, point))),
            solid,
        );
    }
    places.sort_by_key(|place| place.line);
    Ok(Map { points: places.into_iter().map(|place| place.point).collect(), solid, note, ..Map::default() })
}

fn place(row: &Row, columns: &Columns) -> Result<Place, ImportError> {
    let Row { line, cells } = row;
    if cells.len() > columns.width {
        let (found, width) = (cells.len(), columns.width);
        return refuse(format_args!(
            "line {line} has {found} columns, not {width}; with decimal commas, part the columns with ;"
        ));
    }
    if cells.iter().any(|cell| ["total", "totals", "sum"].iter().any(|word| cell.eq_ignore_ascii_case(word))) {
        return refuse(format_args!("line {line} is a total, not an LED; remove it"));
    }
    let mut point = [0.0; 3];
    for ((value, &column), axis) in point.iter_mut().zip(&columns.axes).zip(["x", "y", "z"]) {
        *value = match cells.get(column).filter(|cell| !cell.is_empty()) {
            None => return refuse(format_args!("line {line} has no {axis}")),
            Some(cell) => match number(cell) {
                Some(value) => value,
                None => {
                    return refuse(format_args!(
                        "line {line}: {axis} is {}, which is not a plain number",
                        excerpt(cell)
                    ));
                }
            },
        };
    }
    let number = columns.number.and_then(|column| number(cells.get(column)?)).unwrap_or(NO_NUMBER);
    Ok(Place { number, point, line: *line })
}

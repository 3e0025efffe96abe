//! The fixtures were written by xlwt, odfpy and openpyxl. LibreOffice made the other two `looks` of
//! the xlsx file.

use std::io::{Cursor, Read, Write};

use calamine::{Data, Reader, Xlsx};
use rust_xlsxwriter::{Format, Workbook};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};
use zmatch_formats::{Cell, Column, List, Options, Side, lists_as_xlsx, read_quotas};

use crate::support::{as_solve, outcome, read};

const POLL: &[u8] = include_bytes!("../fixtures/poll.xls");
const FORM: &[u8] = include_bytes!("../fixtures/form.ods");

fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, text) in sheets {
        let rows = text.lines().map(|line| line.split(','));
        workbook.add_worksheet().set_name(*name).unwrap().write_row_matrix(0, 0, rows).unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

fn with_part(archive: &[u8], name: &str, change: impl Fn(String) -> String) -> Vec<u8> {
    let mut old = ZipArchive::new(Cursor::new(archive)).unwrap();
    let mut new = ZipWriter::new(Cursor::new(Vec::new()));
    for part in old.file_names().map(|its| its.unwrap().into_owned()).collect::<Vec<_>>() {
        let mut text = String::new();
        old.by_name(&part).unwrap().read_to_string(&mut text).unwrap();
        new.start_file(&part, SimpleFileOptions::default()).unwrap();
        new.write_all(if part == name { change(text) } else { text }.as_bytes()).unwrap();
    }
    new.finish().unwrap().into_inner()
}

/// An ods file with these rows.
fn ods(rows: &str) -> Vec<u8> {
    with_part(FORM, "content.xml", |text| {
        let [start, end] =
            ["<table:table-row", "</table:table>"].map(|its| text.find(its).unwrap());
        format!("{}{rows}{}", &text[..start], &text[end..])
    })
}

/// The same sheet as xlsx and as ods. A cell `<` is merged with its left neighbour, and `^` with the
/// one above.
fn merged(text: &str) -> [Vec<u8>; 2] {
    let rows: Vec<Vec<_>> = text.lines().map(|line| line.split(',').collect()).collect();
    let (mut workbook, mut xml) = (Workbook::new(), String::new());
    let sheet = workbook.add_worksheet();
    for (row, cells) in rows.iter().enumerate() {
        xml += "<table:table-row>";
        for (column, &cell) in cells.iter().enumerate() {
            if ["<", "^"].contains(&cell) {
                xml += "<table:covered-table-cell/>";
                continue;
            }
            let more = cells[column + 1..].iter().take_while(|its| **its == "<").count();
            let below =
                rows[row + 1..].iter().take_while(|its| its.get(column) == Some(&"^")).count();
            let (top, left) = (row as u32, column as u16);
            if more + below > 0 {
                let (bottom, right) = (top + below as u32, left + more as u16);
                sheet.merge_range(top, left, bottom, right, cell, &Format::new()).unwrap();
            } else {
                sheet.write(top, left, cell).unwrap();
            }
            xml += &format!(
                "<table:table-cell office:value-type='string' table:number-rows-spanned='{}' \
                 table:number-columns-spanned='{}'><text:p>{cell}</text:p></table:table-cell>",
                below + 1,
                more + 1
            );
        }
        xml += "</table:table-row>";
    }
    [workbook.save_to_buffer().unwrap(), ods(&xml)]
}

/// Each sheet must be read as the text beside it is.
fn assert_merged(cases: &[(&str, &str)]) {
    for (sheet, text) in cases {
        let expected = outcome(&xlsx(&[("a", text)]), &as_solve());
        assert!(!expected.starts_with("error") && !expected.starts_with("ask"), "{expected}");
        for file in merged(sheet) {
            assert_eq!(outcome(&file, &as_solve()), expected, "{sheet}");
        }
    }
}

#[test]
fn xls_with_merged_headings_and_ods_with_dates_and_numbers() {
    let slots = outcome(POLL, &as_solve()).replace("March 2026 ", "");
    assert_eq!(
        slots,
        "p1: <Mon 2 am>=1 | p2: <Mon 2 am>=2 <Mon 2 pm>=1 | p3: <Tue 3 am>=1 | p4: <Mon 2 pm>=2 <Tue 3 pm>=2"
    );
    assert_eq!(outcome(FORM, &as_solve()), "p2: 7=1 8=2 | p1: 12=1");
}

#[test]
fn a_merged_name_stands_for_each_of_its_rows() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet
        .write_row(2, 1, ["user", "server"])
        .unwrap()
        .write_column(3, 2, [7.0, 0.1 + 0.2])
        .unwrap();
    sheet.merge_range(3, 1, 4, 1, "ann", &Format::new()).unwrap();
    assert_eq!(outcome(&workbook.save_to_buffer().unwrap(), &as_solve()), "ann: 7 0.3");
}

#[test]
fn ods_fills_merged_cells_down() {
    let read = |file: &[u8]| outcome(file, &as_solve());
    assert_eq!(
        read(include_bytes!("../fixtures/merged-server.ods")),
        "Ada: Chess | Ben: Chess | Cy: Judo"
    );
    assert!(read(include_bytes!("../fixtures/merged-down.ods")).starts_with("Ada: Chess Judo | "));
}

#[test]
fn a_merged_mark_counts_for_each_column() {
    let options = Options { sheet: Some(Column::Name("Merged".into())), ..as_solve() };
    for file in [
        &include_bytes!("../fixtures/looks.xlsx")[..],
        include_bytes!("../fixtures/looks.ods"),
        include_bytes!("../fixtures/looks.xls"),
    ] {
        assert_eq!(outcome(file, &options), "Ada: Mon Tue Wed | Ben: Tue Wed | Cy: Mon Tue Wed");
    }
    assert_merged(&[
        (
            "Name,Mon,Tue,Wed\nAda,yes,<,no\nBo,no,maybe,<",
            "Name,Mon,Tue,Wed\nAda,yes,yes,no\nBo,no,maybe,maybe",
        ),
        ("Name,Mon,Tue\nAda,x,<\nBo,^,^\nCy,,x", "Name,Mon,Tue\nAda,x,x\nBo,x,x\nCy,,x"),
        ("Name,1,2,3\nAda,1,<,0\nBo,0,0,1", "Name,1,2,3\nAda,1,1,0\nBo,0,0,1"),
        ("Ada,x,<,\nBo,,x,x\nCy,x,,x", "Ada,x,x,\nBo,,x,x\nCy,x,,x"),
        ("Name,Mon,<,Tue,<\nAda,x,<,<,<\nBo,,,x,<", "Name,Mon,,Tue,\nAda,x,,x,\nBo,,,x,"),
    ]);
}

#[test]
fn merged_titles_headings_and_names_stay_in_their_first_column() {
    assert_merged(&[
        (
            "Rota,<,<\n^,^,^\nName,Mon,Tue\nGroup A,<,<\nAda,x,\nBo,x,<",
            "Rota\n\nName,Mon,Tue\nGroup A\nAda,x,\nBo,x,x",
        ),
        (
            ",Mon,<,Tue,<\nName,am,pm,am,pm\nAda,x,<,<,\nBo,,,,x",
            ",Mon,,Tue,\nName,am,pm,am,pm\nAda,x,x,x,\nBo,,,,x",
        ),
        (",Available,<\nName,Mon,Tue\nAda,x,\nBo,,x", ",Available,\nName,Mon,Tue\nAda,x,\nBo,,x"),
        (
            "First name,Last name,Mon,Tue\nAda Lee,<,x,\nBo,Ek,x,x",
            "First name,Last name,Mon,Tue\nAda Lee,,x,\nBo,Ek,x,x",
        ),
        (
            "ID,First name,Last name,Mon,Tue\n7,Ada Lee,<,x,\n9,Bo,Ek,x,x",
            "ID,First name,Last name,Mon,Tue\n7,Ada Lee,,x,\n9,Bo,Ek,x,x",
        ),
        (
            "Student,<,Course\nAda,<,Chess\n^,^,Judo\nBo,<,Judo",
            "Student,,Course\nAda,,Chess\nAda,,Judo\nBo,,Judo",
        ),
    ]);
}

#[test]
fn padded_numbers_are_labels_as_shown_and_weights_as_stored() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["student", "course", "rank"]).unwrap();
    for (row, numbers) in (1..).zip([[42.0, 6.1, 2.0], [7.0, 6.01, 1234.0]]) {
        for ((column, number), code) in (0..).zip(numbers).zip(["00000", "0.00", "#,##0.0"]) {
            let format = Format::new().set_num_format(code);
            sheet.write_with_format(row, column, number, &format).unwrap();
        }
    }
    let found = outcome(&workbook.save_to_buffer().unwrap(), &as_solve());
    assert_eq!(found, "00042: 6.10=2 | 00007: 6.01=1234");
}

#[test]
fn weekdays_are_named_unless_two_dates_would_be_one() {
    let found = outcome(include_bytes!("../fixtures/weekday.xlsx"), &as_solve());
    assert_eq!(found, "Ada: Monday | Ben: Monday | Cy: Tuesday Wednesday");
    let mut workbook = Workbook::new();
    let (sheet, format) = (workbook.add_worksheet(), Format::new().set_num_format("ddd"));
    sheet.write_row_matrix(0, 0, [["Name", "", "", ""], ["Ada", "x", "x", "x"]]).unwrap();
    sheet.write_row_with_format(0, 1, [46083, 46084, 46090], &format).unwrap();
    let found = outcome(&workbook.save_to_buffer().unwrap(), &as_solve());
    assert_eq!(found, "Ada: 2026-03-02 2026-03-03 2026-03-09");
}

#[test]
fn a_stamp_at_midnight_is_a_stamp() {
    let found = outcome(include_bytes!("../fixtures/stale-answer-midnight.xlsx"), &as_solve());
    assert_eq!(found, "Ada: Chess=1 Judo=2 | Ben: Film=1 Judo=2");
}

#[test]
fn hidden_cells_are_read_with_a_note() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row_matrix(0, 0, [["user", "server"], ["ann", "mon"], ["bo", "tue"]]).unwrap();
    sheet.set_row_hidden(1).unwrap().set_row_hidden(2).unwrap().set_row_hidden(7).unwrap();
    sheet.set_column_range_hidden(1, 5).unwrap();
    let file = workbook.save_to_buffer().unwrap();
    assert_eq!(outcome(&file, &as_solve()), "ann: mon | bo: tue");
    let expected = [
        "rows 2, 3 are hidden, and are read like the others",
        "column B is hidden, and is read like the others",
    ];
    assert_eq!(read(file).unwrap().notes[1..], expected);
}

#[test]
fn ods_text_has_no_comments_and_repeats_cost_no_time() {
    let cell = |inner: &str| format!("<table:table-cell>\n {inner}\n</table:table-cell>");
    let comment = "<office:annotation><text:p>ask</text:p></office:annotation>";
    let cells = [
        cell("<text:p>user</text:p>") + &cell("<text:p>server</text:p>"),
        cell(&format!("{comment}<text:p>Zo&#235;</text:p>"))
            + &cell("<text:p>R<text:span>&amp;</text:span><text:s/>D</text:p>"),
    ];
    let blanks = "<table:table-row table:number-rows-repeated='99999999999'>\
        <table:table-cell table:number-columns-repeated='99999999999' table:number-rows-spanned='2'>\
        <text:p> </text:p></table:table-cell></table:table-row>";
    let rows = cells.map(|cells| format!("<table:table-row>{cells}</table:table-row>")).concat();
    assert_eq!(outcome(&ods(&(rows + blanks)), &as_solve()), "Zoë: <R& D>");
}

#[test]
fn a_sheet_is_only_picked_if_no_other_fits() {
    let (wishes, places) = (("Wishes", "user,server\nann,mon"), ("Rooms", "room,places\nmon,2"));
    let both = xlsx(&[("About", "Fill this in"), places, wishes, ("Comments", "ann,hello\nbo,hi")]);
    assert_eq!(outcome(&both, &as_solve()), "ann: mon");
    assert_eq!(read_quotas(&both[..], Side::Servers, &as_solve()).unwrap().quotas.values, [2]);
    let two = xlsx(&[wishes, ("2026", "user,server\nbo,tue")]);
    assert_eq!(outcome(&two, &as_solve()), "ask: --sheet 1 | --sheet 2");
    let error = read_quotas(&two[..], Side::Servers, &as_solve()).unwrap_err().to_string();
    assert!(error.ends_with("choose with --quota-sheet"), "{error}");
    for (sheet, expected) in [
        (Column::Name("wishes".into()), "ann: mon"),
        (Column::Place(1), "bo: tue"),
        (Column::Place(2025), "bo: tue"),
        (Column::Place(2), "error: there is no sheet 3; the workbook has \"Wishes\", \"2026\""),
    ] {
        assert_eq!(outcome(&two, &Options { sheet: Some(sheet), ..as_solve() }), expected);
    }
}

#[test]
fn a_small_file_cannot_unpack_past_the_limit() {
    let options = Options { memory_limit: 4e6, ..as_solve() };
    let small = xlsx(&[("a", "user,server\nann,mon")]);
    let mut far_apart = Workbook::new();
    far_apart.add_worksheet().write_column(0, 16_000, ["a"; 10]).unwrap();
    let repeated = "<table:table-row table:number-rows-repeated=\"900000\"";
    for file in [
        with_part(&small, "xl/worksheets/sheet1.xml", |text| text + &" ".repeat(2_000_000)),
        far_apart.save_to_buffer().unwrap(),
        with_part(FORM, "content.xml", |text| text.replacen("<table:table-row", repeated, 1)),
        with_part(FORM, "content.xml", |text| {
            text.replace("p1<", "<text:s text:c='9999999999'/><")
        }),
        ods(&format!("{repeated}><table:table-cell table:formula='of:=1'/></table:table-row>")),
        with_part(&small, "xl/worksheets/sheet1.xml", |text| {
            let areas = "<mergeCell ref='A1:B2'/>".repeat(10_000);
            text.replace("</sheetData>", &format!("</sheetData><mergeCells>{areas}</mergeCells>"))
        }),
    ] {
        assert!(file.len() < 20_000);
        assert!(outcome(&file, &options).contains("unpacks to more than the limit of 1 MB"));
    }
}

#[test]
fn a_workbook_that_is_cut_short_is_refused() {
    for file in [&xlsx(&[("a", "user,server\nann,mon")])[..], POLL, FORM] {
        for share in [10, 30, 50] {
            let found = outcome(&file[..file.len() * share / 100], &as_solve());
            assert!(found.starts_with("error: the workbook is damaged"), "{found}");
        }
    }
}

#[test]
fn written_labels_are_text() {
    let list = |cells| List {
        name: "assignment".into(),
        header: ["user", "server", "rank"].map(Into::into).into(),
        cells,
    };
    let label = |its: &str| Cell::Text(its.into());
    let lists =
        [list(vec![label("=1+1"), label("007"), Cell::Number(2.0), label("bo"), Cell::Blank])];
    let file = lists_as_xlsx(&lists).unwrap();
    assert_eq!(file, lists_as_xlsx(&lists).unwrap());
    let range = Xlsx::new(Cursor::new(file)).unwrap().worksheet_range("assignment").unwrap();
    let text = |its: &str| Data::String(its.into());
    let expected = [
        ["user", "server", "rank"].map(text),
        [text("=1+1"), text("007"), Data::Float(2.0)],
        [text("bo"), Data::Empty, Data::Empty],
    ];
    assert_eq!(range.rows().collect::<Vec<_>>(), expected);
    let long = lists_as_xlsx(&[list(vec![label(&"a".repeat(40_000))])]);
    assert!(long.unwrap_err().to_string().contains("longer than the 32767 letters"));
}

#[test]
fn any_text_gives_a_sheet_its_own_name() {
    let (long, wide) = ("a".repeat(40), "😀".repeat(20));
    let wanted =
        ["a/b", "A:B", "'quoted'", "", "History", &long, &long, &wide, "=1+1", "x\0\n", "''"];
    let lists = wanted.map(|name| List {
        name: name.into(),
        header: vec!["user".into()],
        cells: Vec::new(),
    });
    let names = Xlsx::new(Cursor::new(lists_as_xlsx(&lists).unwrap())).unwrap().sheet_names();
    let (second, cut) = (format!("{} (2)", &long[..27]), "😀".repeat(15));
    let expected = [
        "a_b",
        "A_B (2)",
        "quoted",
        "_",
        "History (2)",
        &long[..31],
        &second,
        &cut,
        "=1+1",
        "x__",
        "_ (2)",
    ];
    assert_eq!(names, expected);
}

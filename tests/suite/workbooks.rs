//! Tables in xlsx workbooks.

use std::io::{Cursor, Read, Write};

use disputa::TableFile;
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::tables::rows;

/// A workbook with a title, the header `v`, and whatever is written in A4, on each of some sheets.
fn workbook(sheets: &[&str], write: impl Fn(&mut Worksheet)) -> Vec<u8> {
    let mut book = Workbook::new();
    for &name in sheets {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write(0, 0, "April").unwrap();
        sheet
            .write(2, 0, if name == "Notes" { "w" } else { " V " })
            .unwrap();
        write(sheet);
    }
    book.save_to_buffer().unwrap()
}

/// The same, with one piece of its XML replaced.
fn edited(bytes: &[u8], old: &str, new: &str) -> Vec<u8> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let mut is_found = false;
    for number in 0..archive.len() {
        let (mut part, mut text) = (archive.by_index(number).unwrap(), String::new());
        part.read_to_string(&mut text).unwrap();
        is_found |= text.contains(old);
        writer
            .start_file(part.name().unwrap(), SimpleFileOptions::default())
            .unwrap();
        writer.write_all(text.replace(old, new).as_bytes()).unwrap();
    }
    assert!(is_found, "{old}");
    writer.finish().unwrap().into_inner()
}

fn read(sort: &str, bytes: Vec<u8>, sheet: Option<&str>) -> String {
    let mut file = TableFile::new("t.xlsx", bytes);
    file.sheet = sheet.map(Into::into);
    rows(&format!("#data t(v: {sort})."), file).unwrap_or_else(|error| error)
}

fn with_number(number: f64, format: &str) -> Vec<u8> {
    let format = Format::new().set_num_format(format);
    workbook(&["One"], |sheet| {
        _ = sheet.write_with_format(3, 0, number, &format).unwrap()
    })
}

#[test]
fn a_number_is_the_one_that_was_typed() {
    let cases = [
        ("decimal", 12500.5, "t(12500.5)."),
        ("decimal", 1.234, "t(1.234)."),
        ("decimal", 2.675, "t(2.675)."),
        ("decimal", 1e-7, "t(0.0000001)."),
        ("decimal", 0.1 + 0.2, "t(0.3)."),
        ("decimal", 9999999999999.99, "t(9999999999999.99)."),
        ("symbol", 42.0, "t('42')."),
        (
            "decimal",
            1.0 / 3.0,
            "row 4, column v: `0.3333333333333333` has more than the 15 digits",
        ),
        ("symbol", 4111111111111111.0, "has more than the 15 digits"),
        ("date", 46083.0, "count of days"),
    ];
    for (sort, number, expected) in cases {
        let read = read(sort, with_number(number, "0.00"), None);
        assert!(read.contains(expected), "{read}");
    }
    // Excel writes 17 digits.
    let bytes = edited(
        &with_number(1.1, "0.00"),
        "<v>1.1</v>",
        "<v>1.1000000000000001</v>",
    );
    assert_eq!(read("decimal", bytes, None), "t(1.1).\n");
}

#[test]
fn a_date_follows_the_epoch_of_its_workbook() {
    let day = ExcelDateTime::from_ymd(2026, 3, 2).unwrap().to_excel();
    let date = |serial| with_number(serial, "d/m/yy");
    assert_eq!(read("date", date(day), None), "t(date(2026,3,2)).\n");
    assert_eq!(read("date", date(day + 0.75), None), "t(date(2026,3,2)).\n");
    assert_eq!(read("date", date(61.0), None), "t(date(1900,3,1)).\n");
    let in_1904 = edited(
        &date(day - 1462.0),
        "<workbookPr ",
        "<workbookPr date1904=\"1\" ",
    );
    assert_eq!(read("date", in_1904, None), "t(date(2026,3,2)).\n");
    assert!(read("date", date(60.0), None).contains("spreadsheets differ"));
    assert!(read("decimal", date(day), None).contains("`2026-03-02` is not a number"));
    assert!(read("timestamp", date(day + 0.5), None).contains("with its zone"));
}

#[test]
fn a_formula_counts_for_its_saved_value() {
    let formula = |result| {
        workbook(&["One"], |sheet| {
            _ = sheet
                .write(3, 0, Formula::new("=1+1").set_result(result))
                .unwrap()
        })
    };
    assert_eq!(read("integer", formula("2"), None), "t(2).\n");
    assert!(
        read("string?", formula("#DIV/0!"), None).contains("`#DIV/0!` is a spreadsheet's error")
    );
    let unsaved = edited(&formula("2"), "<v>2</v>", "");
    assert!(read("integer?", unsaved, None).contains("no saved value"));
}

#[test]
fn a_sheet_is_chosen_only_where_there_is_no_doubt() {
    let named =
        |sheets: &[&str]| workbook(sheets, |sheet| _ = sheet.write(3, 0, sheet.name()).unwrap());
    assert_eq!(
        read("string", named(&["Notes", "May"]), None),
        "t(\"May\").\n"
    );
    assert_eq!(read("string", named(&["May", "T"]), None), "t(\"T\").\n");
    assert_eq!(
        read("string", named(&["May", "June"]), Some("june")),
        "t(\"June\").\n"
    );
    assert!(
        read("string", named(&["May", "June"]), None)
            .contains("`May | June`; choose one with --sheet")
    );
    assert!(read("string", named(&["May"]), Some("July")).contains("no sheet `July`"));
    assert!(read("string", named(&["Notes"]), None).contains("no header has the column `v`"));
}

#[test]
fn a_workbook_is_held_to_its_limits() {
    let honest = with_number(1.0, "0");
    // The size that the directory states for the first part.
    let with_size = |size: u32| {
        let mut bytes = honest.clone();
        let entry = bytes
            .windows(4)
            .position(|own| own == b"PK\x01\x02")
            .unwrap();
        bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        bytes
    };
    assert!(read("integer", with_size(3 << 30), None).contains("inflates past the limit"));
    assert!(read("integer", with_size(10), None).contains("damaged"));
    let vast = edited(
        &honest,
        "uniqueCount=\"2\"",
        "uniqueCount=\"99999999999999\"",
    );
    assert!(read("integer", vast, None).contains("damaged"));
    let far = edited(&honest, "r=\"A4\"", "r=\"XFD1048576\"");
    assert!(read("integer", far, None).contains("row 1048576, column v: the cell is empty"));
    assert!(read("integer", honest[..honest.len() / 2].to_vec(), None).contains("damaged"));
}

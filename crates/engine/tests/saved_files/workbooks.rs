//! Workbooks, and web pages saved as workbooks.

use std::time::Instant;

use chipfit_engine::table::{ReadOptions, Unpacked, unpack};
use rust_xlsxwriter::{Format, Formula, Workbook};

use crate::{LAB_LOGS, WEB_PAGE, file, text};

struct Sheet {
    rows: Vec<Vec<String>>,
    notes: Vec<String>,
}

impl Sheet {
    fn with_options(bytes: &[u8], options: &ReadOptions) -> Self {
        match unpack(bytes, options).unwrap() {
            Unpacked::Sheet(rows) => Self {
                rows,
                notes: Vec::new(),
            },
            Unpacked::NotedSheet(rows, notes) if !notes.is_empty() => Self { rows, notes },
            other => panic!("{other:?}"),
        }
    }

    fn of(bytes: &[u8]) -> Self {
        Self::with_options(bytes, &ReadOptions::default())
    }

    fn lines(&self) -> Vec<String> {
        self.rows.iter().map(|row| row.join("|")).collect()
    }

    /// A column's cells below the first row.
    fn column(&self, index: usize) -> Vec<&str> {
        self.rows[1..]
            .iter()
            .map(|row| row[index].as_str())
            .collect()
    }

    #[track_caller]
    fn assert_says(&self, parts: &[&str]) {
        let says_all = |note: &String| parts.iter().all(|part| note.contains(part));
        assert!(
            self.notes.iter().any(says_all),
            "{parts:?} in {:?}",
            self.notes
        );
    }
}

fn refusal(bytes: &[u8]) -> String {
    unpack(bytes, &ReadOptions::default()).unwrap_err().message
}

fn sheet_called(name: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.sheet = Some(name.into());
    options
}

#[test]
fn a_lab_log_reads_alike_in_every_format() {
    for name in LAB_LOGS {
        let sheet = Sheet::of(&file(name));
        let expected = [
            "Turning tests|||||||",
            "",
            "Tool|vc|f|Oil|Life|Shift|Day|Fc",
            "|m/min|mm/rev|%|min|h||N",
            "CBN|100|0.1|7%|0:31:37|8:30:00|2024-03-05 00:00:00|",
            "CBN|150|0.2|14.5%|26:03:04.5|26:15:00|2024-03-06 00:00:00|",
            "PCD|200|0.3|29%|0:00:59|0:45:00|2024-03-07 00:00:00|",
            "PCD|250|0.4|100%|1:00:00|12:00:00|2024-03-08 00:00:00|",
        ];
        assert_eq!(sheet.lines(), expected, "{name}");
        sheet.assert_says(&["Row 6 (“CBN | 150 | 0.2”)", "hidden", "is used"]);
        sheet.assert_says(&["“f (mm/rev)”", "hidden", "is used"]);
        sheet.assert_says(&["formulas", "“Fc (N)”", "save it again"]);
        sheet.assert_says(&["hidden sheet “Lists”", "not used"]);
        assert_eq!(sheet.notes.len(), 4, "{name}");
        assert_eq!(
            Sheet::with_options(&file(name), &sheet_called("Lists")).lines(),
            ["1|2"],
            "{name}"
        );
    }
}

#[test]
fn hidden_rows_are_used_and_named() {
    let sheet = Sheet::of(&file("hidden-rows.xlsx"));
    assert_eq!(sheet.rows.len(), 12);
    sheet.assert_says(&["Rows 5 (“190", " and 10 (", "hidden", "are used"]);
}

#[test]
fn a_merged_cell_holds_for_all_its_rows() {
    let sheet = Sheet::of(&file("merged-cells.xlsx"));
    assert_eq!(
        sheet.column(0),
        [
            "140", "140", "140", "190", "190", "190", "240", "240", "240"
        ]
    );
    assert!(sheet.notes.is_empty());
}

#[test]
fn formulas_without_values_are_named() {
    Sheet::of(&file("formulas-without-values.xlsx")).assert_says(&["formulas", "“Fc (N)”"]);

    // This library saves 0 for a formula unless it is told the result.
    let with_results = |results: [&str; 2]| {
        let mut workbook = Workbook::new();
        let sheet = workbook
            .add_worksheet()
            .write_row(0, 0, ["f", "Fc"])
            .unwrap();
        for (row, result) in (1..).zip(results) {
            sheet
                .write(row, 0, row)
                .unwrap()
                .write(row, 1, Formula::new("=1/A2").set_result(result))
                .unwrap();
        }
        Sheet::of(&workbook.save_to_buffer().unwrap())
    };
    let uncomputed = with_results(["", ""]);
    assert_eq!(uncomputed.column(1), ["", ""]);
    uncomputed.assert_says(&["formulas", "“Fc”"]);
    let computed = with_results(["0", "#DIV/0!"]);
    assert_eq!(computed.column(1), ["0", "#DIV/0!"]);
    assert!(computed.notes.is_empty());
}

#[test]
fn per_cents_and_durations_come_out_as_shown() {
    assert_eq!(
        Sheet::of(&file("percent.xlsx")).column(2)[..3],
        ["5%", "10%", "15%"]
    );
    assert_eq!(Sheet::of(&file("duration.xlsx")).column(3)[0], "0:31:37");
}

#[test]
fn charts_and_hidden_sheets_are_not_offered() {
    assert_eq!(Sheet::of(&file("chartsheet.xlsx")).rows.len(), 10);
    assert_eq!(Sheet::of(&file("hidden-sheet.xlsx")).rows.len(), 10);

    let mut workbook = Workbook::new();
    workbook.add_worksheet().write(0, 0, "Cover").unwrap();
    workbook
        .add_worksheet()
        .write_row(0, 0, [1, 2])
        .unwrap()
        .set_hidden(true);
    let sheet = Sheet::of(&workbook.save_to_buffer().unwrap());
    assert_eq!(sheet.lines(), ["1|2"]);
    sheet.assert_says(&["“Sheet2” is hidden", "is used"]);
}

#[test]
fn a_far_off_cell_costs_nothing_and_is_named() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for row in 0..10 {
        sheet.write_row(row, 0, [row, 2 * row]).unwrap();
    }
    sheet.write(1_048_575, 16_383, "x").unwrap();
    sheet
        .merge_range(0, 2, 5_000, 2, "Dry", &Format::new())
        .unwrap();
    for bytes in [
        file("stray-cell.ods"),
        file("stray-cell.xls"),
        workbook.save_to_buffer().unwrap(),
    ] {
        let start = Instant::now();
        let sheet = Sheet::of(&bytes);
        assert!(start.elapsed().as_secs() < 5);
        assert_eq!(sheet.rows.len(), 10);
        sheet.assert_says(&["“x”", "far from the table"]);
    }
}

#[test]
fn texts_may_be_cut_between_records() {
    let sheet = Sheet::of(&file("long-texts.xls"));
    assert_eq!(sheet.rows.len(), 12);
    for (index, row) in sheet.rows.iter().enumerate() {
        assert_eq!(
            row[1],
            format!("{index}{}", ["µ", "м"][index % 2].repeat(1000))
        );
    }
}

#[test]
fn repeats_are_bounded() {
    let flat_ods = |cell: &str| {
        format!(
            "<document mimetype='opendocument'><table><table-row number-rows-repeated='4000000000'>\
             <table-cell number-columns-repeated='4000000000'>{cell}</table-cell></table-row></table></document>"
        )
    };
    assert!(refusal(flat_ods("").as_bytes()).contains("No sheet"));
    assert!(
        refusal(flat_ods(&format!("<p>{}</p>", "x".repeat(30_000))).as_bytes()).contains("limit")
    );
}

#[test]
fn an_html_table_is_a_sheet() {
    let plain = Sheet::of(&file("html-table.xls"));
    assert_eq!(
        plain.lines()[..2],
        ["Run|vc (m/min)|f (mm/rev)|Fc (N)", "1|100|0.1|355.7"]
    );
    assert_eq!(plain.rows.len(), 10);

    let sheet = Sheet::of(&encoding_rs::ISO_8859_2.encode(WEB_PAGE).0);
    let expected = [
        "Narzędzie|Ra (µm)||kc\nN/mm²",
        "|left|right & top|",
        "CBN|0.5|0.625|2100",
        "CBN|−1||2200",
        "PCD|1|< 2|2300",
    ];
    assert_eq!(sheet.lines(), expected);
    sheet.assert_says(&["Row 4", "hidden"]);

    let stored =
        Sheet::of(b"<table><td sdval='0.02195601851851852'>31:37<td x:num='0.0725'>7%</table>");
    assert_eq!(stored.lines(), ["0:31:37|7.25%"]);

    let two_tables = "<table><tr><td>1<tr><td>2</table>".repeat(2);
    assert_eq!(
        unpack(two_tables.as_bytes(), &ReadOptions::default())
            .unwrap_err()
            .choices
            .len(),
        2
    );
    assert_eq!(text(b"<f>;Fc\n1;2"), "<f>;Fc\n1;2");
}

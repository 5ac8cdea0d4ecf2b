//! The input is a sheet's cells. Changed bytes of a whole workbook would never get past its checksums.
#![no_main]

const PARTS: [(&str, &str); 5] = [
    (
        "_rels/.rels",
        r#"<Relationships><Relationship Id="a" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>"#,
    ),
    ("xl/workbook.xml", r#"<workbook><sheets><sheet name="Orders" sheetId="1" r:id="a"/></sheets></workbook>"#),
    (
        "xl/_rels/workbook.xml.rels",
        r#"<Relationships><Relationship Id="a" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet1.xml"/></Relationships>"#,
    ),
    (
        "xl/styles.xml",
        r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="46"/><xf numFmtId="164"/></cellXfs></styleSheet>"#,
    ),
    (
        "xl/sharedStrings.xml",
        "<sst><si><t>job</t></si><si><t>cut (1)</t></si><si><t>due</t></si><si><t>Total</t></si></sst>",
    ),
];

libfuzzer_sys::fuzz_target!(|cells: &[u8]| {
    let sheet = [b"<worksheet><sheetData>", cells, b"</sheetData></worksheet>"].concat();
    let parts = PARTS.map(|(name, xml)| (name, xml.as_bytes()));
    let bytes = flowshop_fuzz::archive(parts.into_iter().chain([("xl/worksheets/sheet1.xml", &sheet[..])]));
    flowshop_fuzz::read(&bytes, "shop.xlsx", &flowshop_fuzz::table_options(cells));
});

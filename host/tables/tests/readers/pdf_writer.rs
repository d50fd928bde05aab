//! Writes small PDFs, set in 10-point Helvetica on pages of 600 by 800 points.

/// Text that starts at `x`.
pub fn text(x: f32, y: f32, text: &str) -> String {
    sized(10.0, x, y, text)
}

pub fn sized(size: f32, x: f32, y: f32, text: &str) -> String {
    let escaped = text.replace('(', "\\(").replace(')', "\\)").replace('—', "\\227");
    format!("BT /F {size} Tf {x} {y} Td ({escaped}) Tj ET\n")
}

/// A figure that ends at `right`.
pub fn figure(right: f32, y: f32, figure: &str) -> String {
    let width = |c| match c {
        ',' | '.' | ' ' => 2.78,
        '(' | ')' | '-' => 3.33,
        '—' => 10.0,
        _ => 5.56,
    };
    text(right - figure.chars().map(width).sum::<f32>(), y, figure)
}

/// Rows of the form `label|figure|figure`, 14 points apart, with labels at `x` and columns that end
/// at `rights`.
pub fn table(x: f32, top: f32, rights: &[f32], rows: &[impl AsRef<str>]) -> String {
    let mut content = String::new();
    for (index, row) in rows.iter().enumerate() {
        let (y, mut cells) = (top - 14.0 * index as f32, row.as_ref().split('|'));
        content += &text(x, y, cells.next().unwrap_or_default());
        content.extend(rights.iter().zip(cells).map(|(&right, cell)| figure(right, y, cell)));
    }
    content
}

pub fn pdf(pages: &[String]) -> Vec<u8> {
    let streams: Vec<_> = pages.iter().map(|page| stream("", page.as_bytes())).collect();
    assemble(&streams, "", &[])
}

pub fn stream(entries: &str, data: &[u8]) -> Vec<u8> {
    let head = format!("<< {entries} /Length {} >>\nstream\n", data.len());
    [head.as_bytes(), data, b"\nendstream"].concat()
}

/// A file with a page for each content stream. The `extras` are objects 4, 5 and so on, and can be
/// drawn as `/X4`, `/X5`.
pub fn assemble(contents: &[Vec<u8>], page_entries: &str, extras: &[Vec<u8>]) -> Vec<u8> {
    let first_page = 4 + extras.len();
    let kids: String =
        (0..contents.len()).map(|n| format!("{} 0 R ", first_page + 2 * n)).collect();
    let named: String = (4..first_page).map(|n| format!("/X{n} {n} 0 R ")).collect();
    let mut objects: Vec<Vec<u8>> = vec![
        "<< /Type /Catalog /Pages 2 0 R >>".into(),
        format!(
            "<< /Type /Pages /Kids [{kids}] /Count {} /MediaBox [0 0 600 800] \
             /Resources << /Font << /F 3 0 R >> /XObject << {named}>> >> >>",
            contents.len()
        )
        .into(),
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>".into(),
    ];
    objects.extend_from_slice(extras);
    for content in contents {
        let number = objects.len() + 2;
        let page = format!("<< /Type /Page /Parent 2 0 R /Contents {number} 0 R {page_entries} >>");
        objects.extend([page.into(), content.clone()]);
    }
    let mut file = b"%PDF-1.7\n".to_vec();
    let size = objects.len() + 1;
    let mut index = format!("xref\n0 {size}\n0000000000 65535 f \n");
    for (number, object) in (1..).zip(objects) {
        index += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{number} 0 obj\n").as_bytes(), &object, b"\nendobj\n"].concat());
    }
    let end =
        format!("trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n", file.len());
    [file, index.into(), end.into()].concat()
}

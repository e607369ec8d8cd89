use super::{Axis, Figure, Plot, Series, literal, short};

fn page(y: Axis, series: Series) -> String {
    Figure::from(Plot::new("<b>&", Axis::linear("x"), y).with([series.colour(0)])).svg()
}

#[test]
fn text_stays_text() {
    let text = page(Axis::linear("y"), Series::dots([(0.0, 1.0)]).label("</svg><script>"));
    assert!(text.contains("&lt;b&gt;&amp;") && text.contains("&lt;/svg&gt;&lt;script&gt;"));
    assert!(!text.contains("<script"));
    let text = page(Axis::linear(literal("$a_{b}^{c}\\\"\u{1}")), Series::dots([]).label("$k_{max}$"));
    assert!(text.contains(r"$a_{b}^{c}\&quot; ") && text.contains(r#"font-size="6">max<"#));
}

#[test]
fn a_line_breaks_where_it_cannot_be_shown() {
    for gap in [f64::NAN, f64::INFINITY, 0.0, -1.0] {
        let points = [1.0, 2.0, gap, 30.0, 400.0].into_iter().enumerate().map(|(x, y)| (x as f64, y));
        assert_eq!(page(Axis::logarithmic("y"), Series::line(points)).matches("#0072B2").count(), 2);
    }
}

#[test]
fn no_data_and_constant_data_still_get_axes() {
    for values in [&[][..], &[0.0], &[3.0, 3.0], &[1e-300, 1e300], &[1.0, 1.0 + 1e-8]] {
        for y in [Axis::linear("y"), Axis::logarithmic("y")] {
            let text = page(y, Series::dots(values.iter().map(|&value| (value, value))));
            assert!(text.matches("<text").count() > 4 && !text.contains("NaN"), "{values:?}");
        }
    }
}

#[test]
fn each_format_has_its_letters_without_an_installed_font() {
    let bars = Series::error_bars([(1.0, 1.0, 0.5..=f64::INFINITY), (2.0, 2.0, -1.0..=3.0)]);
    let figure = |title| {
        Figure::from(
            Plot::new(title, Axis::linear("x"), Axis::logarithmic("y")).with([bars.clone().colour(1)]),
        )
    };
    let [first, second] = ["$k_{0}$", "$s_{0}$"].map(figure);
    assert_eq!(first.svg().matches("<polyline").count(), first.svg().matches("black").count() + 6);
    assert!(!first.svg().contains("inf") && !first.svg().contains("NaN"));
    let png = first.png().unwrap();
    assert!(png.starts_with(b"\x89PNG") && png != second.png().unwrap());
    let pdf = String::from_utf8_lossy(&first.pdf().unwrap()).into_owned();
    assert!(["%PDF", "/FontFile2", "DejaVuSans-Oblique"].iter().all(|part| pdf.contains(part)));
}

#[test]
fn labels_are_short() {
    assert_eq!([0.1 + 0.2, -0.0, -1e-7, 12345.6].map(short), ["0.3", "0", "−1×10^{−7}", "12350"]);
}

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
fn labels_are_short() {
    assert_eq!([0.1 + 0.2, -0.0, -1e-7, 12345.6].map(short), ["0.3", "0", "−1×10^{−7}", "12350"]);
}

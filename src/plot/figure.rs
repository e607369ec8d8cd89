//! A page of plots, and its three file formats.

use super::canvas::{Canvas, Lettering};
use super::{Plot, draw, text};
use crate::error::{Error, Result};
use crate::files;
use resvg::{tiny_skia, usvg};
use std::path::Path;

/// The pixels to the point of an SVG on a screen, and of a PNG, which has 600 to the inch.
const SCREEN_ZOOM: f64 = 2.5;
const PRINT_ZOOM: f64 = 600.0 / 72.0;

/// Plots one above the other, laid out for a column of 86 mm. No format needs a font to be installed.
#[derive(Clone, Debug)]
#[must_use]
pub struct Figure(Vec<Plot>);

impl From<Plot> for Figure {
    fn from(plot: Plot) -> Self {
        Self::new([plot])
    }
}

impl Figure {
    /// The `panels`, from the top down.
    pub fn new(panels: impl IntoIterator<Item = Plot>) -> Self {
        Self(panels.into_iter().collect())
    }

    /// The text of an SVG file.
    pub fn svg(&self) -> String {
        self.draw(Lettering::Outlines, SCREEN_ZOOM)
    }

    /// A PNG file, with 600 pixels to the inch of a column.
    pub fn png(&self) -> Result<Vec<u8>> {
        let tree = parse(&self.draw(Lettering::Outlines, PRINT_ZOOM), &usvg::Options::default())?;
        let size = tree.size().to_int_size();
        let mut pixels = tiny_skia::Pixmap::new(size.width(), size.height())
            .ok_or_else(|| cannot_draw("it is too large"))?;
        resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixels.as_mut());
        pixels.encode_png().map_err(cannot_draw)
    }

    /// A PDF file of one page, with its fonts embedded.
    pub fn pdf(&self) -> Result<Vec<u8>> {
        let mut options = usvg::Options::default();
        for file in text::font_files() {
            options.fontdb_mut().load_font_data(file.to_vec());
        }
        let tree = parse(&self.draw(Lettering::Font, 1.0), &options)?;
        svg2pdf::to_pdf(&tree, Default::default(), Default::default()).map_err(cannot_draw)
    }

    /// Writes PNG if the name ends in `.png`, PDF if it ends in `.pdf`, and otherwise SVG.
    pub fn write(&self, path: &Path) -> Result<()> {
        let contents = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("png") => self.png()?,
            Some("pdf") => self.pdf()?,
            _ => self.svg().into_bytes(),
        };
        files::write(path, &contents)
    }

    fn draw(&self, lettering: Lettering, zoom: f64) -> String {
        let mut canvas = Canvas::new(lettering);
        let size = draw::page(&mut canvas, &self.0);
        canvas.finish(size, zoom)
    }
}

fn parse(svg: &str, options: &usvg::Options) -> Result<usvg::Tree> {
    usvg::Tree::from_str(svg, options).map_err(cannot_draw)
}

fn cannot_draw(cause: impl std::fmt::Display) -> Error {
    Error::BadInput(format!("cannot draw the figure: {cause}"))
}

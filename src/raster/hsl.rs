//! The [non-separable blend modes](https://www.w3.org/TR/compositing-1/#blendingnonseparable).
//! tiny-skia's are off by up to 32 levels where a channel must be clipped.

use std::array::from_fn;

use crate::paint::Blend;

type Rgb = [f32; 3];

/// Blends the premultiplied pixels of `source` into `pixels`.
pub(super) fn blend(pixels: &mut [u8], source: &[u8], blend: Blend, opacity: f32) {
    let straight = |pixel: [u8; 4]| from_fn(|at| f32::from(pixel[at]) / f32::from(pixel[3].max(1)));
    let pairs = pixels.as_chunks_mut::<4>().0.iter_mut().zip(source.as_chunks::<4>().0);
    for (pixel, source) in pairs.filter(|(_, source)| source[3] > 0) {
        let (under, over): (Rgb, Rgb) = (straight(*pixel), straight(*source));
        let mixed = match blend {
            Blend::Hue => with_luminosity(with_saturation(over, under), under),
            Blend::Saturation => with_luminosity(with_saturation(under, over), under),
            Blend::Color => with_luminosity(over, under),
            _ => with_luminosity(under, over),
        };
        let (below, above) = (f32::from(pixel[3]) / 255.0, opacity * f32::from(source[3]) / 255.0);
        *pixel = from_fn(|at| {
            let own = if at < 3 { over[at] + below * (mixed[at] - over[at]) } else { 1.0 };
            (255.0 * above * own + (1.0 - above) * f32::from(pixel[at]) + 0.5) as u8
        });
    }
}

fn luminosity([red, green, blue]: Rgb) -> f32 {
    0.3 * red + 0.59 * green + 0.11 * blue
}

fn range([red, green, blue]: Rgb) -> [f32; 2] {
    [red.min(green).min(blue), red.max(green).max(blue)]
}

/// A colour that would leave the gamut is drawn in towards the grey of that luminosity.
fn with_luminosity(color: Rgb, of: Rgb) -> Rgb {
    let (level, tint) = (luminosity(of), color.map(|own| own - luminosity(color)));
    let [least, most] = range(tint);
    let share = (level / least.abs()).min((1.0 - level).max(0.0) / most.abs()).min(1.0);
    tint.map(|own| level + share * own)
}

fn with_saturation(color: Rgb, of: Rgb) -> Rgb {
    let ([least, most], [low, high]) = (range(color), range(of));
    color.map(|own| if most > least { (own - least) * (high - low) / (most - least) } else { 0.0 })
}

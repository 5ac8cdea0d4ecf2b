//! A mean and its confidence interval.

/// The 97.5 % points of Student's t for 1 to 5 degrees of freedom, where the series below is too coarse.
const FEW_DEGREES: [f64; 5] = [12.7062, 4.3027, 3.1824, 2.7764, 2.5706];
const NORMAL: f64 = 1.959_964;

#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub mean: f64,
    /// Half the width of the 95 % interval. A single value has none.
    pub margin: Option<f64>,
}

impl Estimate {
    pub fn of(sample: &[f64]) -> Option<Self> {
        let mean = mean(sample.iter().copied())?;
        let degrees = sample.len() - 1;
        let squares: f64 = sample.iter().map(|value| (value - mean).powi(2)).sum();
        let margin = (degrees > 0).then(|| student(degrees) * (squares / degrees as f64 / sample.len() as f64).sqrt());
        Some(Self { mean, margin })
    }

    pub fn interval(self) -> Option<(f64, f64)> {
        self.margin.map(|margin| (self.mean - margin, self.mean + margin))
    }
}

pub(super) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0_usize), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / count as f64)
}

/// Fisher's series about the normal distribution.
fn student(degrees: usize) -> f64 {
    let (z, n) = (NORMAL, degrees as f64);
    FEW_DEGREES.get(degrees - 1).copied().unwrap_or_else(|| {
        z + (z.powi(3) + z) / (4.0 * n)
            + (5.0 * z.powi(5) + 16.0 * z.powi(3) + 3.0 * z) / (96.0 * n.powi(2))
            + (3.0 * z.powi(7) + 19.0 * z.powi(5) + 17.0 * z.powi(3) - 15.0 * z) / (384.0 * n.powi(3))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_match_the_printed_table() {
        for (degrees, printed) in [(2, 4.303), (6, 2.447), (10, 2.228), (24, 2.064), (120, 1.980)] {
            assert!((student(degrees) - printed).abs() < 0.002, "{degrees}");
        }
    }

    #[test]
    fn an_interval_needs_two_values() {
        // The standard deviation of 1, 2, 3 is 1.
        let (low, high) = Estimate::of(&[1.0, 2.0, 3.0]).and_then(Estimate::interval).unwrap();
        assert!((low + 0.484).abs() < 0.001 && (high - 4.484).abs() < 0.001);
        assert!(Estimate::of(&[1.0]).unwrap().margin.is_none());
        assert!(Estimate::of(&[]).is_none());
    }
}

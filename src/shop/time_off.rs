//! Downtime and holidays, in layers, so that many machines can share a long list and each add a little of its own.

use super::{FOREVER, Span, Ticks};
use std::sync::Arc;

/// Two layers with at most so many spans together become one, which is quicker to look through.
const JOINED_UP_TO: usize = 64;

/// Each layer is sorted, with its spans apart, and none is empty. Layers may overlap each other.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TimeOff(Vec<Arc<[Span]>>);

/// Sorts spans and joins those that touch.
pub(crate) fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.retain(|(from, until)| from < until);
    spans.sort_unstable();
    spans.dedup_by(|next, last| {
        let touches = next.0 <= last.1;
        if touches {
            last.1 = last.1.max(next.1);
        }
        touches
    });
    spans
}

impl TimeOff {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn layers(&self) -> &[Arc<[Span]>] {
        &self.0
    }

    /// The time that is off here or in `other`.
    pub fn and(&self, other: &Self) -> Self {
        let mut layers = self.0.clone();
        for layer in other.0.iter().filter(|layer| !self.0.iter().any(|ours| Arc::ptr_eq(ours, layer))) {
            match layers.last_mut() {
                Some(last) if last.len() + layer.len() <= JOINED_UP_TO => {
                    *last = merged([&last[..], &layer[..]].concat()).into();
                }
                _ => layers.push(Arc::clone(layer)),
            }
        }
        Self(layers)
    }

    /// Of the spans that end after `time`, the one that begins first.
    #[inline]
    pub fn next(&self, time: Ticks) -> Span {
        let next_in = |layer: &Arc<[Span]>| layer.get(layer.partition_point(|span| span.1 <= time)).copied();
        self.0.iter().filter_map(next_in).min().unwrap_or((FOREVER, FOREVER))
    }
}

impl From<Vec<Span>> for TimeOff {
    fn from(spans: Vec<Span>) -> Self {
        let layer = merged(spans);
        Self(if layer.is_empty() { Vec::new() } else { vec![layer.into()] })
    }
}

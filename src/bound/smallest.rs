//! The few smallest of many numbers.

use crate::shop::Ticks;
use std::collections::BinaryHeap;

/// The least `count` of the numbers added, and their sum.
#[derive(Clone)]
pub(super) struct Smallest {
    count: usize,
    pub numbers: BinaryHeap<Ticks>,
    pub sum: i128,
}

impl Smallest {
    pub fn new(count: usize) -> Self {
        Self { count, numbers: BinaryHeap::new(), sum: 0 }
    }

    pub fn of(count: usize, numbers: impl IntoIterator<Item = Ticks>) -> Self {
        let mut smallest = Self::new(count);
        numbers.into_iter().for_each(|number| smallest.add(number));
        smallest
    }

    #[inline]
    pub fn add(&mut self, number: Ticks) {
        if self.numbers.len() < self.count {
            self.numbers.push(number);
            self.sum += i128::from(number);
        } else if let Some(mut largest) = self.numbers.peek_mut()
            && *largest > number
        {
            self.sum -= i128::from(*largest - number);
            *largest = number;
        }
    }
}

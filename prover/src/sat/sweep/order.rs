//! What to decide next: the variable that has been in the most conflicts of late, as it last was.

use super::trail::Trail;
use crate::ground::NONE;
use crate::sat::encoding::Lit;

/// Each conflict counts for so much more than the one before.
const GROWTH: f64 = 1.0 / 0.95;
const HUGE: f64 = 1e100;
/// Below that of every variable of the program.
const AUXILIARY: f64 = -1.0;

pub struct Order {
    activities: Vec<f64>,
    increment: f64,
    was_true: Vec<bool>,
    /// It has every open variable, and perhaps others.
    heap: Vec<u32>,
    /// Each variable's place in it, or `NONE`.
    places: Vec<u32>,
}

impl Order {
    /// Of all `count` variables, those from `auxiliaries` on wait until the others have values.
    /// `start` has a literal for each that is in use, in the order of the variables.
    pub fn new(count: usize, auxiliaries: usize, start: &[Lit]) -> Order {
        let mut order = Order {
            activities: vec![0.0; count],
            increment: 1.0,
            was_true: vec![false; count],
            heap: Vec::new(),
            places: vec![NONE; count],
        };
        order.activities[auxiliaries..].fill(AUXILIARY);
        start.iter().for_each(|&literal| order.reopen(literal));
        order
    }

    #[inline]
    pub fn reopen(&mut self, literal: Lit) {
        let variable = literal.variable();
        self.was_true[variable as usize] = !literal.is_negated();
        if self.places[variable as usize] == NONE {
            self.heap.push(variable);
            self.raise(self.heap.len() - 1);
        }
    }

    pub fn next(&mut self, trail: &Trail) -> Option<Lit> {
        loop {
            let variable = self.pop()?;
            let literal = Lit::of(variable).negated_if(!self.was_true[variable as usize]);
            if trail.is_open(literal) {
                return Some(literal);
            }
        }
    }

    /// Counts a conflict, which some variables had a part in.
    pub fn bump(&mut self, variables: &[u32]) {
        for &variable in variables {
            let activity = &mut self.activities[variable as usize];
            if *activity >= 0.0 {
                *activity += self.increment;
                match self.places[variable as usize] {
                    NONE => {}
                    place => self.raise(place as usize),
                }
            }
        }
        self.increment *= GROWTH;
        if self.increment > HUGE {
            self.increment /= HUGE;
            let activities = self.activities.iter_mut();
            activities.for_each(|own| *own = (*own / HUGE).min(*own));
        }
    }

    fn activity_at(&self, place: usize) -> f64 {
        self.activities[self.heap[place] as usize]
    }

    fn put(&mut self, variable: u32, place: usize) {
        self.heap[place] = variable;
        self.places[variable as usize] = place as u32;
    }

    #[inline]
    fn raise(&mut self, mut place: usize) {
        let (variable, activity) = (self.heap[place], self.activity_at(place));
        while place > 0 && self.activity_at((place - 1) / 2) < activity {
            self.put(self.heap[(place - 1) / 2], place);
            place = (place - 1) / 2;
        }
        self.put(variable, place);
    }

    fn pop(&mut self) -> Option<u32> {
        let last = self.heap.pop()?;
        let first = self.heap.first().copied().unwrap_or(last);
        let (mut place, count) = (0, self.heap.len());
        while 2 * place + 1 < count {
            let left = 2 * place + 1;
            let is_right = left + 1 < count && self.activity_at(left + 1) > self.activity_at(left);
            let child = left + usize::from(is_right);
            if self.activity_at(child) <= self.activities[last as usize] {
                break;
            }
            self.put(self.heap[child], place);
            place = child;
        }
        if count > 0 {
            self.put(last, place);
        }
        self.places[first as usize] = NONE;
        Some(first)
    }
}

//! The table of terms, to which the other columns refer by code.

use disputa_cert_format::internal::{
    COMPOUND_TERM, ColumnWriter, Extreme, Functor, INFIMUM_TERM, NEGATED_TERM, NUMBER_TERM, NameId,
    Number, STRING_TERM, SUPREMUM_TERM, Term, TermId, TermTable, Terms, narrow,
};
use hashbrown::HashMap;

const RECENT: usize = 1 << 12;

/// Gives each term its code, and writes it down the first time.
pub struct TableWriter<'a> {
    terms: &'a Terms,
    text: String,
    shapes: ColumnWriter,
    count: u32,
    /// By name, the code of each symbol and of each string plus one, or 0. These are nearly all the
    /// terms.
    named: [Vec<u32>; 2],
    decimals: Vec<Option<(TermId, u32)>>,
    others: HashMap<TermId, u32>,
}

impl<'a> TableWriter<'a> {
    pub fn new(terms: &'a Terms) -> Self {
        TableWriter {
            terms,
            text: String::new(),
            shapes: ColumnWriter::default(),
            count: 0,
            named: Default::default(),
            decimals: Vec::new(),
            others: HashMap::new(),
        }
    }

    pub fn finish(self) -> TermTable {
        TermTable {
            text: self.text,
            shapes: self.shapes.finish(),
        }
    }

    fn write(&mut self, kind: u32, name: &str, arguments: &[u32]) -> u32 {
        self.text.push_str(name);
        self.shapes
            .extend([kind, narrow(name.len()), narrow(arguments.len())]);
        self.shapes.extend(arguments.iter().copied());
        self.count += 1;
        2 * (self.count - 1)
    }

    #[inline]
    pub fn symbol(&mut self, name: NameId) -> u32 {
        self.named(name, false)
    }

    #[inline]
    fn named(&mut self, name: NameId, is_string: bool) -> u32 {
        let known = self.named[usize::from(is_string)].get(name.0 as usize);
        let known = known.and_then(|code| code.checked_sub(1));
        known.unwrap_or_else(|| self.write_named(name, is_string))
    }

    #[inline(never)]
    fn write_named(&mut self, name: NameId, is_string: bool) -> u32 {
        let kind = if is_string {
            STRING_TERM
        } else {
            COMPOUND_TERM
        };
        let code = self.write(kind, self.terms.name(name), &[]);
        let (codes, at) = (&mut self.named[usize::from(is_string)], name.0 as usize);
        codes.resize(codes.len().max(at + 1), 0);
        codes[at] = code + 1;
        code
    }

    /// How many terms are written.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// Reads what some terms will need all at once, so that their misses in the cache overlap.
    pub fn warm(&self, terms: &[TermId]) {
        let touch = |&term: &TermId| {
            let name = term.symbol()?;
            let is_written = self.named[0]
                .get(name.0 as usize)
                .is_some_and(|&code| code > 0);
            self.terms.name(name).bytes().next().filter(|_| !is_written)
        };
        std::hint::black_box(terms.iter().filter_map(touch).fold(0, |all, own| all ^ own));
    }

    /// There can be millions, so only the latest are remembered. One that is not is written again.
    fn decimal(&mut self, term: TermId, value: Number) -> u32 {
        self.decimals.resize(RECENT, None);
        let slot = (term.0 >> 2) as usize % RECENT;
        if let Some((_, code)) = self.decimals[slot].filter(|&(own, _)| own == term) {
            return code;
        }
        let code = self.write(NUMBER_TERM, &value.to_string(), &[]);
        self.decimals[slot] = Some((term, code));
        code
    }

    #[inline]
    pub fn code(&mut self, term: TermId) -> u32 {
        match term.symbol() {
            Some(name) => self.symbol(name),
            None => self.other_code(term),
        }
    }

    #[inline]
    fn other_code(&mut self, term: TermId) -> u32 {
        match self.terms.get(term) {
            Term::Integer(small @ 0..0x8000_0000) => 2 * small as u32 + 1,
            Term::String(text) => self.named(text, true),
            Term::Decimal(value) => self.decimal(term, value),
            _ => self
                .others
                .get(&term)
                .copied()
                .unwrap_or_else(|| self.write_other(term)),
        }
    }

    fn write_other(&mut self, term: TermId) -> u32 {
        let code = match self.terms.get(term) {
            Term::Integer(value) => self.write(NUMBER_TERM, &value.to_string(), &[]),
            Term::Decimal(value) => self.write(NUMBER_TERM, &value.to_string(), &[]),
            Term::Extreme(Extreme::Infimum) => self.write(INFIMUM_TERM, "", &[]),
            Term::Extreme(Extreme::Supremum) => self.write(SUPREMUM_TERM, "", &[]),
            Term::String(text) => self.named(text, true),
            Term::Compound(Functor { name, negated }, arguments) => {
                let arguments: Vec<u32> = arguments
                    .iter()
                    .map(|&argument| self.code(argument))
                    .collect();
                self.write(
                    if negated { NEGATED_TERM } else { COMPOUND_TERM },
                    self.terms.name(name),
                    &arguments,
                )
            }
        };
        self.others.insert(term, code);
        code
    }
}

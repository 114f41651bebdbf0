//! Constants. One holds in every source, before its definition too, so all are read first.

use std::collections::HashSet;
use std::ops::Range;
use std::rc::Rc;

use super::builder::{Builder, invalid};
use crate::language::display::brief;
use crate::language::input_error::Fault;
use crate::language::parse::tree::Definition;

impl Builder<'_> {
    /// The `options` replace what the sources define.
    pub fn read_constants(
        &mut self,
        sources: &[Range<u32>],
        options: &[Range<u32>],
    ) -> Result<(), Fault> {
        // One file can be reached by two paths.
        let mut seen = HashSet::new();
        for source in sources {
            let text = self.texts.get(source.clone());
            if text.contains("#const") && seen.insert(text) {
                self.read_definitions(source.clone())?;
            }
        }
        let written = std::mem::take(&mut self.constants);
        for option in options {
            let definition = self.parser(self.lexer(option.clone()))?.option()?;
            self.define(definition)?;
        }
        for (name, value) in written {
            self.constants.entry(name).or_insert(value);
        }
        Ok(())
    }

    fn read_definitions(&mut self, source: Range<u32>) -> Result<(), Fault> {
        let mut lexer = self.lexer(source);
        while !lexer.rest.is_empty() {
            match lexer.token()?.text {
                "#const" => {
                    let definition = self.parser(lexer.clone())?.definition()?;
                    self.define(definition)?;
                }
                // What follows has other tokens, and is refused later.
                "#script" => break,
                _ => {}
            }
        }
        Ok(())
    }

    fn define(&mut self, Definition { name, value }: Definition) -> Result<(), Fault> {
        let text = brief(self.program.terms.name(name), 40);
        if value.is_open() || value.has.pool || value.has.interval {
            let message = format!("the constant {text} is not one ground term");
            let remedy =
                "leave out variables, pools and intervals; put a capitalised name in quotes";
            return Err(invalid(&value.span, message, remedy));
        }
        if self.constants.contains_key(&name) {
            let message = format!("the constant {text} is defined twice");
            return Err(invalid(
                &value.span,
                message,
                "keep one definition, and change it with -c",
            ));
        }
        self.constants.insert(name, Rc::new(value));
        Ok(())
    }
}

//! Frameworks in the Trivial Graph Format: the arguments, a `#`, and the attacks.

use super::builder::Builder;
use super::graph::{Graph, lines};
use crate::language::input_error::Fault;

impl Builder<'_> {
    pub(super) fn read_tgf(&mut self, text: &str, graph: &mut Graph) -> Result<(), Fault> {
        let mut in_attacks = false;
        for line in lines(text) {
            // Any further word is a label.
            let mut words = line.split_whitespace();
            match (in_attacks, words.next(), words.next()) {
                (false, Some("#"), None) => in_attacks = true,
                (false, Some(name), _) if !name.starts_with('#') => self.declare(name, graph)?,
                (true, Some(attacker), Some(attacked)) => {
                    graph.attacks.push(self.attack(attacker, attacked)?)
                }
                _ => {
                    let remedy = "list the arguments, then `#`, then the attacks";
                    return Err(self.mistake(line, "is out of place", remedy));
                }
            }
        }
        // With no `#`, each attack would pass for an argument with a label.
        let has_two_words = |line: &&str| line.split_whitespace().nth(1).is_some();
        if !in_attacks && let Some(line) = text.split('\n').find(has_two_words) {
            let fault = "looks like an attack, but no `#` comes before it";
            return Err(self.mistake(line, fault, "put `#` after the arguments"));
        }
        Ok(())
    }
}

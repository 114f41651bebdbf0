//! The tutorial is followed as a reader would follow it, and prints exactly what it shows.

use crate::support::{Shell, leave_out, read};

/// A fenced block, and the text that leads up to it.
struct Block<'a> {
    lead: &'a str,
    language: &'a str,
    body: &'a str,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let pieces: Vec<&str> = page.split("```").collect();
    let mut blocks = Vec::new();
    for pair in pieces.chunks_exact(2) {
        let (language, body) = pair[1].split_once('\n').unwrap();
        blocks.push(Block {
            lead: pair[0],
            language,
            body,
        });
    }
    blocks
}

/// The file that a block is to be saved as.
fn file_name(lead: &str) -> Option<&str> {
    lead.rsplit_once("Save this as `")?.1.split('`').next()
}

/// Each line after a `$` is a command, and what follows it is both its outputs.
fn replay(shell: &Shell, transcript: &str) {
    for step in format!("\n{transcript}").split("\n$ ").skip(1) {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let ran = shell.run(&format!("exec 2>&1; {command}"));
        assert_eq!(ran.out.trim_end(), shown.trim_end(), "{command}");
        let status = i32::from(shown.contains("REJECTED"));
        assert_eq!(ran.status, status, "{command}");
    }
}

#[test]
fn the_tutorial_prints_what_it_shows() {
    let page = read("docs/tutorial.md");
    let shell = Shell::new(&[]);
    for Block {
        lead,
        language,
        body,
    } in blocks(&page)
    {
        if language != "console" {
            let name = file_name(lead).expect("a block is a file or a transcript");
            shell.write(name, body);
        } else if body.contains("$ python3") && shell.run("command -v python3").status != 0 {
            leave_out("a block of the tutorial", "python3");
        } else {
            replay(&shell, body);
        }
    }
    assert!(shell.path("forged.cert").exists());
}

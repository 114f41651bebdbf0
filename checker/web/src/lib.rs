//! What the page calls. One instance serves one certificate.
//!
//! The page asks for room for each input in turn, and fills it: the pins as JSON, the certificate, and
//! then the files of the policy. Each answer is JSON, which it reads from `answer_start`.

// The names of the exports are all that is unsafe here.
#![deny(unsafe_code)]

mod findings;
mod pins;

use std::cell::RefCell;

use disputa::{Certificate, ExplainRequest, Rendering};
use disputa_check::{Demands, Semantics};
use serde::Serialize;

use self::findings::Judgement;
use self::pins::Pins;

#[derive(Default)]
struct Desk {
    inputs: Vec<Vec<u8>>,
    answer: String,
}

thread_local! {
    static DESK: RefCell<Desk> = RefCell::default();
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Explanation {
    Markup(String),
    Failure(String),
}

/// Returns its length in bytes.
fn answer<T: Serialize>(work: impl FnOnce(&[Vec<u8>]) -> T) -> usize {
    DESK.with_borrow_mut(|desk| {
        desk.answer = serde_json::to_string(&work(&desk.inputs)).expect("it has no map");
        desk.answer.len()
    })
}

/// The certificate, and what is demanded of it.
fn read(inputs: &[Vec<u8>]) -> Result<(&[u8], Demands), String> {
    let [pins, certificate, files @ ..] = inputs else {
        return Err("the page gave no certificate".into());
    };
    let pins: Pins = serde_json::from_slice(pins).map_err(|error| error.to_string())?;
    Ok((certificate, pins.demands(files)?))
}

fn reasons(inputs: &[Vec<u8>]) -> Result<String, String> {
    let mut request = ExplainRequest::default();
    let bytes;
    (bytes, request.demands) = read(inputs)?;
    (request.rendering, request.is_fragment) = (Rendering::Html, true);
    let certificate = Certificate::from_bytes(bytes).map_err(|error| error.to_string())?;
    disputa::explain(&certificate, &request).map_err(|error| error.to_string())
}

#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn room_for_input(length: usize) -> *mut u8 {
    DESK.with_borrow_mut(|desk| {
        let mut input = vec![0; length];
        let start = input.as_mut_ptr();
        desk.inputs.push(input);
        start
    })
}

#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn answer_start() -> *const u8 {
    DESK.with_borrow(|desk| desk.answer.as_ptr())
}

/// The names that the page offers.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn semantics() -> usize {
    answer(|_| Vec::from_iter(Semantics::all()))
}

#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn check() -> usize {
    answer(|inputs| match read(inputs) {
        Ok((certificate, demands)) => Judgement::of(disputa_check::check(certificate, &demands)),
        Err(reason) => Judgement::NotJudged { reason },
    })
}

#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn explain() -> usize {
    answer(|inputs| reasons(inputs).map_or_else(Explanation::Failure, Explanation::Markup))
}

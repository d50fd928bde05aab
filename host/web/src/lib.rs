//! The library as the page's worker calls it. `page/worker/main.ts` is the other side.

mod check;
mod lists;
mod settings;

use std::fmt::Display;
use std::time::Duration;

use hopsum_api::{Progress, Run, Source};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = hopsumHost)]
    fn progress(text: &str);
    #[wasm_bindgen(js_namespace = hopsumHost)]
    fn panicked(message: &str);
}

/// A panic ends in a trap, which carries no message.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|info| panicked(&info.to_string())));
}

/// A file that the user chose, or text that they pasted.
#[wasm_bindgen]
pub struct Input(Source);

#[wasm_bindgen]
impl Input {
    /// Takes the content over.
    #[wasm_bindgen(constructor)]
    pub fn new(name: String, bytes: Vec<u8>) -> Self {
        Self(Source::new(name, bytes))
    }
}

/// Why a job was not done. Whatever else is thrown is a crash, and leaves the module unusable.
#[wasm_bindgen(getter_with_clone)]
pub struct Refusal {
    /// For the user.
    pub message: String,
    /// Whether the right password would help.
    #[wasm_bindgen(js_name = wantsPassword)]
    pub wants_password: bool,
}

impl<E: Display> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self { message: error.to_string(), wants_password: false }
    }
}

fn observed_run(time_limit: Duration) -> Run {
    let mut run = Run::default();
    run.time_limit = time_limit;
    run.observe(|state| {
        if let Progress::Searching(text) = state {
            progress(text);
        }
    });
    run
}

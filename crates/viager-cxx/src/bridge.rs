//! The facade, for C++.

#![allow(unsafe_code, reason = "cxx generates the foreign boundary")]

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use viager::internal::flags_as_settings;
use viager::{Assumptions, Problem, Settings};
use viager_capi::{
    VIAGER_ERROR_INTERNAL, viager_basis, viager_basis_free, viager_error, viager_text,
};

#[cxx::bridge(namespace = "viager::bridge")]
mod ffi {
    /// A word and its text. They are bytes, so that a wrong encoding is an error like any other.
    struct Text<'a> {
        word: &'a [u8],
        text: &'a [u8],
    }

    /// How a call ended. A `Result` would carry only the message, and not the code or the word.
    #[derive(Default)]
    struct Status {
        code: i32,
        word: u32,
        seen: f64,
        limit: f64,
        message: String,
    }

    extern "Rust" {
        type Loaded;

        fn unloaded() -> Box<Loaded>;
        fn load(self: &mut Loaded, texts: &[Text], files: &[Text]) -> Status;
        fn calc(self: &Loaded, texts: &[Text], value: &mut f64) -> Status;
        fn notes(self: &Loaded) -> Vec<String>;
        fn c_basis(self: &Loaded) -> *const u8;
    }
}

/// Assumptions, and the `viager_basis` that stands for them in the C calls.
#[derive(Default)]
struct Loaded(Option<(Arc<Assumptions>, *mut viager_basis)>);

fn unloaded() -> Box<Loaded> {
    Box::default()
}

impl Loaded {
    fn load(&mut self, texts: &[ffi::Text], files: &[ffi::Text]) -> ffi::Status {
        status_of(|| {
            let (mut settings, mut names) = (Settings::default(), BTreeSet::new());
            for file in files {
                let name = utf8(file.word)?;
                if !names.insert(name) {
                    return Err(Problem::new(format!("files: two have the name {name:?}")));
                }
                settings.supply(name, file.text);
            }
            for (word, text) in pairs(texts)? {
                settings.set(word, text)?;
            }
            let assumptions = Arc::new(settings.load()?);
            *self = Self(Some((Arc::clone(&assumptions), viager_basis::holding(assumptions))));
            Ok(())
        })
    }

    fn calc(&self, texts: &[ffi::Text], value: &mut f64) -> ffi::Status {
        status_of(|| {
            let (assumptions, _) =
                self.0.as_ref().ok_or_else(|| Problem::new("nothing is loaded"))?;
            *value = assumptions.calc(&pairs(texts)?)?;
            Ok(())
        })
    }

    fn notes(&self) -> Vec<String> {
        let notes = self.0.iter().flat_map(|(assumptions, _)| assumptions.notes());
        notes.map(|note| flags_as_settings(&note)).collect()
    }

    fn c_basis(&self) -> *const u8 {
        self.0.as_ref().map_or(std::ptr::null(), |(_, basis)| basis.cast_const().cast())
    }
}

impl Drop for Loaded {
    fn drop(&mut self) {
        if let Some((_, basis)) = self.0 {
            // SAFETY: the basis came from `holding`, and nothing else can be using it.
            unsafe { viager_basis_free(basis, std::ptr::null_mut()) };
        }
    }
}

fn utf8(bytes: &[u8]) -> Result<&str, Problem> {
    str::from_utf8(bytes)
        .map_err(|_| Problem::new(format!("\"{}\" is not UTF-8", bytes.escape_ascii())))
}

fn pairs<'a>(texts: &[ffi::Text<'a>]) -> Result<Vec<(&'a str, &'a str)>, Problem> {
    let pairs = texts.iter().map(|pair| Ok((utf8(pair.word)?, utf8(pair.text)?)));
    let pairs = pairs.collect::<Result<Vec<_>, Problem>>()?;
    viager_text::ensure_all_count(&pairs).map(|()| pairs)
}

/// Runs the body of a call. A panic is stopped here, as cxx would end the process.
fn status_of(body: impl FnOnce() -> Result<(), Problem>) -> ffi::Status {
    let failure = |problem: Problem| {
        let message = problem.clone().without_flags().to_string();
        let viager_error { code, word, seen, limit, .. } = viager_error::of(problem);
        ffi::Status { code, word, seen, limit, message }
    };
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(outcome) => outcome.err().map(failure).unwrap_or_default(),
        Err(_) => ffi::Status {
            code: VIAGER_ERROR_INTERNAL,
            ..failure(Problem::new("a bug stopped the call"))
        },
    }
}

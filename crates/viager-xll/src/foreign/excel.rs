//! The exports of an XLL, and its calls to Excel.

use std::ffi::{c_char, c_void};
use std::panic::catch_unwind;
use std::ptr;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use super::oper::Oper;
use crate::catalogue::{Place, for_each_function};
use crate::{CATEGORY, ErrorCode, Value, cache, catalogue};

const SET_NAME: i32 = 88;
const REGISTER: i32 = 149;
const UNREGISTER: i32 = 201;
const FREE: i32 = 0x4000;
const GET_NAME: i32 = 0x4009;

/// The number that Excel gave each function, and its name.
static REGISTERED: Mutex<Vec<(f64, String)>> = Mutex::new(Vec::new());

static IS_REMOVED: AtomicBool = AtomicBool::new(false);

type Callback = unsafe extern "system" fn(i32, i32, *const *const Oper, *mut Oper) -> i32;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetModuleHandleW(name: *const u16) -> *mut c_void;
    fn GetProcAddress(module: *mut c_void, name: *const c_char) -> Option<Callback>;
}

/// Calls one of Excel's own functions. It gives nothing if that fails, or if the host is not Excel.
fn excel(function: i32, arguments: &[Value]) -> Option<Value> {
    // SAFETY: a null name means the running program, whose export of this name has this type.
    let callback =
        unsafe { GetProcAddress(GetModuleHandleW(ptr::null()), c"MdCallBack12".as_ptr()) }?;
    let opers: Vec<_> = arguments.iter().map(Oper::new).collect();
    let pointers: Vec<_> = opers.iter().map(ptr::from_ref).collect();
    let mut result = Oper::MISSING;
    // SAFETY: the arguments outlive the call, and are ours. Excel's result is copied, then handed back.
    unsafe {
        let status = callback(function, pointers.len() as i32, pointers.as_ptr(), &mut result);
        opers.into_iter().for_each(|oper| oper.release());
        let value = (status == 0).then(|| Oper::read(&result))?;
        callback(FREE, 1, [(&raw mut result).cast_const()].as_ptr(), ptr::null_mut());
        Some(value)
    }
}

/// Registers the functions, and gives 1 if Excel took them all.
#[unsafe(no_mangle)]
extern "system" fn xlAutoOpen() -> i32 {
    let Some(path) = excel(GET_NAME, &[]) else { return 0 };
    let mut registered = REGISTERED.lock().unwrap_or_else(PoisonError::into_inner);
    let before = registered.len();
    for function in catalogue() {
        let arguments = [vec![path.clone()], function.registration()].concat();
        if let Some(Value::Number(number)) = excel(REGISTER, &arguments) {
            registered.push((number, function.full_name()));
        }
    }
    (registered.len() - before == catalogue().len()).into()
}

/// Excel calls this when the user switches the add-in off, and then `xlAutoClose`.
#[unsafe(no_mangle)]
extern "system" fn xlAutoRemove() -> i32 {
    IS_REMOVED.store(true, Relaxed);
    1
}

/// Excel also calls this before it asks whether to save, and the user may then cancel the exit. So the
/// functions stay, unless the add-in is being removed.
#[unsafe(no_mangle)]
extern "system" fn xlAutoClose() -> i32 {
    if !IS_REMOVED.swap(false, Relaxed) {
        return 1;
    }
    for (number, name) in REGISTERED.lock().unwrap_or_else(PoisonError::into_inner).drain(..) {
        excel(UNREGISTER, &[number.into()]);
        excel(SET_NAME, &[Value::Text(name)]);
    }
    cache::clear();
    1
}

/// The add-in's name in Excel's list.
///
/// # Safety
/// `action` is a valid XLOPER12.
#[unsafe(no_mangle)]
unsafe extern "system" fn xlAddInManagerInfo12(action: *const Oper) -> *mut Oper {
    // SAFETY: the caller's promise.
    Oper::result(&match unsafe { Oper::read(action) } {
        Value::Number(1.0) => Value::Text(format!("{CATEGORY} {}", env!("CARGO_PKG_VERSION"))),
        _ => Value::Error(ErrorCode::VALUE),
    })
}

/// # Safety
/// `result` is null, or a result of this add-in that has not been freed.
#[unsafe(no_mangle)]
unsafe extern "system" fn xlAutoFree12(result: *mut Oper) {
    if !result.is_null() {
        // SAFETY: it is the box that `Oper::result` made.
        unsafe { Box::from_raw(result).release() }
    }
}

/// # Safety
/// Each argument is null, or a valid XLOPER12.
unsafe fn call<const COUNT: usize>(place: Place, arguments: [*const Oper; COUNT]) -> *mut Oper {
    let result = catch_unwind(|| {
        // SAFETY: the caller's promise.
        let values = arguments.map(|argument| unsafe { Oper::read(argument) });
        catalogue()[place as usize].call(&values)
    });
    Oper::result(&result.unwrap_or(Value::Error(ErrorCode::VALUE)))
}

macro_rules! export {
    ($($topic:literal { $(#[doc = $help:literal] $name:ident($($needed:ident),*; $($optional:ident),*) = $task:expr;)* })*) => {$($(
        const _: () = {
            #[unsafe(export_name = concat!("vg", stringify!($name)))]
            unsafe extern "system" fn export($($needed: *const Oper,)* $($optional: *const Oper,)*) -> *mut Oper {
                // SAFETY: the function is registered to take an XLOPER12 for each argument.
                unsafe { call(Place::$name, [$($needed,)* $($optional,)*]) }
            }
        };
    )*)*};
}
for_each_function!(export);

//! Keeps the computer awake, and hears of a log-off or a shutdown.
//!
//! Windows tells a program that has loaded user32.dll, as kmb has, only through its windows.
//! So kmb keeps one, which is never shown.

use std::ptr::{null, null_mut};

use tokio::sync::Notify;
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::System::Power::{
    ES_CONTINUOUS, ES_SYSTEM_REQUIRED, SetThreadExecutionState,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CreateWindowExW, DefWindowProcW, DispatchMessageW, GetMessageW, MSG, RegisterClassW,
    WM_ENDSESSION, WNDCLASSW, WS_OVERLAPPED,
};
use windows_sys::w;

static ENDING: Notify = Notify::const_new();

/// Nobody touches a laptop during a load test. Asleep, it would record nothing and stop no engine.
/// The request lasts until the calling thread ends.
pub fn keep_awake() {
    // SAFETY: it takes plain flags.
    unsafe { SetThreadExecutionState(ES_CONTINUOUS | ES_SYSTEM_REQUIRED) };
}

pub fn watch() {
    std::thread::spawn(keep_window);
}

/// Returns when the session ends. Windows then allows about five seconds.
pub async fn ending() {
    ENDING.notified().await;
}

/// Where no window can be made, there is no session to log off from.
fn keep_window() {
    let name = w!("kmb");
    let class = WNDCLASSW {
        lpfnWndProc: Some(handle_message),
        lpszClassName: name,
        ..WNDCLASSW::default()
    };
    // SAFETY: the name is static, the structs outlive the calls, and null is allowed for the rest.
    unsafe {
        RegisterClassW(&class);
        let window = CreateWindowExW(
            0,
            name,
            name,
            WS_OVERLAPPED,
            0,
            0,
            0,
            0,
            null_mut(),
            null_mut(),
            null_mut(),
            null(),
        );
        if window.is_null() {
            return;
        }
        let mut message = MSG::default();
        while GetMessageW(&mut message, null_mut(), 0, 0) > 0 {
            DispatchMessageW(&message);
        }
    }
}

unsafe extern "system" fn handle_message(
    window: HWND,
    message: u32,
    wparam: WPARAM,
    lparam: LPARAM,
) -> LRESULT {
    // Zero means that the log-off was called off.
    if message == WM_ENDSESSION && wparam != 0 {
        ENDING.notify_one();
        // To answer would let Windows end the process. kmb exits by itself, once it has finished.
        loop {
            std::thread::park();
        }
    }
    // SAFETY: these are the arguments that Windows gave.
    unsafe { DefWindowProcW(window, message, wparam, lparam) }
}

//! Progress bars on stderr.

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle, TermLike};

use super::streams::write_to_stderr;
use super::terminal::width_of;

const DRAWS_PER_SECOND: u8 = 20;

/// A bar in indicatif's template syntax. Off a terminal or under NO_COLOR it is hidden.
pub fn progress_bar(length: usize, template: &str) -> ProgressBar {
    let no_color = std::env::var_os("NO_COLOR").unwrap_or_default();
    let mut target = ProgressDrawTarget::stderr();
    if target.is_hidden() || !no_color.is_empty() {
        return ProgressBar::hidden();
    }
    // An older Windows console knows no escape sequences.
    if cfg!(unix) {
        let stderr = Box::new(QueuedStderr::default());
        target = ProgressDrawTarget::term_like_with_hz(stderr, DRAWS_PER_SECOND);
    }
    let bar = ProgressBar::with_draw_target(Some(length as u64), target);
    if let Ok(style) = ProgressStyle::with_template(template) {
        bar.set_style(style.progress_chars("=> "));
    }
    bar
}

/// Draws by way of stderr's queue, so that a terminal that Ctrl-S has stopped holds nothing up.
#[derive(Debug, Default)]
struct QueuedStderr(Mutex<String>);

impl QueuedStderr {
    fn drawing(&self) -> MutexGuard<'_, String> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn move_cursor(&self, count: usize, direction: char) -> io::Result<()> {
        if count == 0 {
            return Ok(());
        }
        self.write_str(&format!("\x1b[{count}{direction}"))
    }
}

impl TermLike for QueuedStderr {
    fn width(&self) -> u16 {
        width_of(&io::stderr()).unwrap_or(1)
    }

    fn move_cursor_up(&self, count: usize) -> io::Result<()> {
        self.move_cursor(count, 'A')
    }

    fn move_cursor_down(&self, count: usize) -> io::Result<()> {
        self.move_cursor(count, 'B')
    }

    fn move_cursor_right(&self, count: usize) -> io::Result<()> {
        self.move_cursor(count, 'C')
    }

    fn move_cursor_left(&self, count: usize) -> io::Result<()> {
        self.move_cursor(count, 'D')
    }

    fn write_line(&self, text: &str) -> io::Result<()> {
        self.write_str(&format!("{text}\n"))
    }

    fn write_str(&self, text: &str) -> io::Result<()> {
        self.drawing().push_str(text);
        Ok(())
    }

    fn clear_line(&self) -> io::Result<()> {
        self.write_str("\r\x1b[2K")
    }

    fn flush(&self) -> io::Result<()> {
        let mut drawing = std::mem::take(&mut *self.drawing());
        // The last line is padded to the right edge. There the echo of Ctrl-C would wrap, and the
        // next drawing would leave a line of this one behind.
        if drawing.ends_with(' ') {
            drawing.push('\r');
        }
        write_to_stderr(&drawing);
        Ok(())
    }
}

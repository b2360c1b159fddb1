//! Finding points by the words of their labels, in English or Chinese.

use std::sync::Arc;

use super::model::Model;
use super::point::Point;
use super::select;
use crate::input::words::did_you_mean;
use crate::input::{Invalid, invalid};

// One manual is in traditional characters and three are in simplified ones. These cover their
// common terms, so that either spelling finds both. The last pair joins two words for a battery.
const TRADITIONAL: &str = "電壓頻機發動啟開關設時間轉過載異狀態溫傳負備遠連線換盤鍵鎖斷敗測試計確認數統週顯\
                           輸閉門號聲級總運維護養緊預熱卻車儲額標準馬達調單類選擇長復歸語螢鐘裝檢濾強擬無與為視瓶";
const SIMPLIFIED: &str = "电压频机发动启开关设时间转过载异状态温传负备远连线换盘键锁断败测试计确认数统周显\
                          输闭门号声级总运维护养紧预热却车储额标准马达调单类选择长复归语萤钟装检滤强拟无与为视池";

/// The points that the words find. A word that finds none is an error.
pub fn by_words(model: &Model, words: &[String]) -> Result<Vec<Arc<Point>>, Invalid> {
    // `oil pressure` is one search, whether or not it was quoted.
    if words.len() > 1 && words.iter().all(|word| is_plain(word)) {
        let together = by_label(model, &words.join(" "));
        if !together.is_empty() {
            return Ok(together);
        }
    }
    let mut points = Vec::new();
    for word in words {
        let found = by_word(model, word);
        if found.is_empty() {
            let names = model.points.iter().map(|point| point.name.as_str());
            let error = invalid!("'{word}' matches no name or label on the {}", model.name);
            return Err(error.advise(did_you_mean(word, names)));
        }
        points.extend(found);
    }
    Ok(select::without_repeats(points))
}

/// What `read` would select. A plain word also finds the labels that have it.
pub fn by_word(model: &Model, word: &str) -> Vec<Arc<Point>> {
    let mut found = select::matching(model.points.iter(), word);
    if found.is_empty() {
        found = select::summary_matching(model, word);
    }
    let is_name =
        word.contains(['.', '*', '?']) || model.points.iter().any(|point| point.name == word);
    if is_group(word) || (is_name && !found.is_empty()) {
        return found;
    }
    found.extend(by_label(model, word));
    select::without_repeats(found)
}

fn is_group(word: &str) -> bool {
    select::GROUPS.contains(&word.to_lowercase().as_str())
}

fn is_plain(word: &str) -> bool {
    !word.contains(['.', '*']) && !is_group(word)
}

/// The points whose name, labels and SPN between them have every word of the phrase.
fn by_label(model: &Model, phrase: &str) -> Vec<Arc<Point>> {
    let phrase = normalized(phrase);
    let mut found = Vec::new();
    for point in &model.points {
        let text = normalized(&searchable_text(point));
        if phrase.split_whitespace().all(|word| text.contains(word)) {
            found.push(point.clone());
        }
    }
    found
}

fn searchable_text(point: &Point) -> String {
    let mut text = format!("{} {}", point.name, point.label);
    if let Some(chinese) = &point.zh {
        text += &format!(" {chinese}");
    }
    if let Some(spn) = point.spn {
        text += &format!(" spn {spn}");
    }
    text
}

/// In lower case and simplified characters.
fn normalized(text: &str) -> String {
    text.to_lowercase().chars().map(simplified).collect()
}

fn simplified(character: char) -> char {
    if character.is_ascii() {
        return character;
    }
    for (traditional, simple) in TRADITIONAL.chars().zip(SIMPLIFIED.chars()) {
        if traditional == character {
            return simple;
        }
    }
    character
}

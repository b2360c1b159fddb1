//! Matching words against a point's name and labels, in English or Chinese.

use super::point::Point;

// One manual is in traditional characters and three are in simplified ones. These cover their
// common terms, so that either spelling finds both. The last pair joins two words for a battery.
const TRADITIONAL: &str = "電壓頻機發動啟開關設時間轉過載異狀態溫傳負備遠連線換盤鍵鎖斷敗測試計確認數統週顯\
                           輸閉門號聲級總運維護養緊預熱卻車儲額標準馬達調單類選擇長復歸語螢鐘裝檢濾強擬無與為視瓶";
const SIMPLIFIED: &str = "电压频机发动启开关设时间转过载异状态温传负备远连线换盘键锁断败测试计确认数统周显\
                          输闭门号声级总运维护养紧预热却车储额标准马达调单类选择长复归语萤钟装检滤强拟无与为视池";

/// Words to look for, in any case and order, and in either kind of Chinese characters.
pub struct Phrase(String);

impl Phrase {
    pub fn new(text: &str) -> Self {
        Self(normalized(text))
    }

    /// Whether the point's name, labels and SPN between them have every word.
    pub fn describes(&self, point: &Point) -> bool {
        let text = normalized(&searchable_text(point));
        self.0.split_whitespace().all(|word| text.contains(word))
    }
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

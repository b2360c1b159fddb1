//! A broker's URL.

use std::fmt;

use crate::input::{Invalid, invalid};

pub const PASSWORD_VARIABLE: &str = "KMB_MQTT_PASSWORD";
const PLAIN_PORT: u16 = 1883;
const TLS_PORT: u16 = 8883;
const LONGEST_PREFIX: usize = 200;

/// `mqtt[s]://[USER@]HOST[:PORT][/PREFIX]`
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Broker {
    pub is_tls: bool,
    pub user: Option<String>,
    /// An IPv6 address is without its brackets.
    pub host: String,
    pub port: u16,
    pub prefix: String,
}

impl Broker {
    /// The errors never repeat the URL, in case it holds a password.
    pub fn parse(url: &str) -> Result<Self, Invalid> {
        let Some((scheme, rest)) = url.split_once("://") else {
            return Err(malformed("scheme"));
        };
        let is_tls = match scheme.trim().to_lowercase().as_str() {
            "mqtt" => false,
            "mqtts" => true,
            _ => return Err(malformed("scheme")),
        };
        // The path comes off first, since an @ in it is part of the prefix.
        let (authority, path) = rest.split_once('/').unwrap_or((rest, ""));
        let (user, address) = match authority.rsplit_once('@') {
            Some((user, _)) if user.contains(':') => return Err(has_password()),
            Some((user, address)) => (Some(user.replace("%2F", "/").replace("%2f", "/")), address),
            None => (None, authority),
        };
        let (host, port) = match address.rsplit_once(':') {
            Some((host, port)) if !address.ends_with(']') => match port.parse() {
                Ok(port @ 1..) => (host, port),
                _ if path.contains('@') => return Err(has_password()),
                _ => return Err(malformed("port")),
            },
            _ if is_tls => (address, TLS_PORT),
            _ => (address, PLAIN_PORT),
        };
        Ok(Self {
            is_tls,
            user,
            host: parse_host(host)?,
            port,
            prefix: parse_prefix(path)?,
        })
    }
}

impl fmt::Display for Broker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.host.contains(':') {
            write!(f, "[{}]:{}", self.host, self.port)
        } else {
            write!(f, "{}:{}", self.host, self.port)
        }
    }
}

fn parse_host(text: &str) -> Result<String, Invalid> {
    let host = text.trim_start_matches('[').trim_end_matches(']');
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || ".-_:%".contains(c);
    if host.is_empty() || !host.chars().all(is_allowed) {
        return Err(malformed("host"));
    }
    Ok(host.to_owned())
}

fn parse_prefix(path: &str) -> Result<String, Invalid> {
    let prefix = path.trim_end_matches('/');
    if prefix.is_empty() {
        return Ok("kmb".to_owned());
    }
    let is_forbidden = |c: char| c.is_control() || "+#?".contains(c);
    if prefix.len() > LONGEST_PREFIX || prefix.starts_with('$') || prefix.contains(is_forbidden) {
        return Err(malformed(
            "topic prefix (it may not hold +, # or ?, or start with $)",
        ));
    }
    Ok(prefix.to_owned())
}

fn malformed(part: &str) -> Invalid {
    invalid!("the MQTT URL has no usable {part}")
        .advise("Write mqtt://[USER@]HOST[:PORT][/PREFIX], or mqtts:// for TLS.")
}

fn has_password() -> Invalid {
    invalid!("the MQTT URL has a password, which other users of this computer could see")
        .advise(format!("Put it in {PASSWORD_VARIABLE} instead."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_part_is_read() {
        let expected = Broker {
            is_tls: true,
            user: Some("me@site/a".to_owned()),
            host: "broker.example".to_owned(),
            port: 8883,
            prefix: "fleet/north".to_owned(),
        };
        let url = "mqtts://me@site%2Fa@broker.example/fleet/north/";
        assert_eq!(Broker::parse(url).unwrap(), expected);

        let broker = Broker::parse("mqtt://[::1]").unwrap();
        assert_eq!(broker.host, "::1");
        assert_eq!(broker.to_string(), "[::1]:1883");
        assert_eq!(broker.prefix, "kmb");
    }

    #[test]
    fn an_at_sign_in_the_prefix_names_no_host() {
        for (url, user, address) in [
            ("mqtt://host/fleet@other", None, "host:1883"),
            ("mqtt://host:1884/fleet@other", None, "host:1884"),
            ("mqtt://me@host/fleet@other", Some("me"), "host:1883"),
        ] {
            let broker = Broker::parse(url).unwrap();
            assert_eq!(broker.user.as_deref(), user);
            assert_eq!(broker.to_string(), address);
            assert_eq!(broker.prefix, "fleet@other");
        }
    }

    #[test]
    fn errors_name_the_part_and_never_repeat_a_password() {
        for (url, cause) in [
            ("mqtt://me:secret@host", "has a password"),
            ("mqtt://me:secret/more@host", "has a password"),
            ("http://me:secret@host", "scheme"),
            ("mqtt://me:secret", "port"),
            ("mqtt://host:0", "port"),
            ("mqtt://host?secret", "host"),
            ("mqtt://host/secret/#", "topic prefix"),
        ] {
            let message = Broker::parse(url).unwrap_err().to_string();
            assert!(message.contains(cause), "{url}: {message}");
            assert!(!message.contains("secret"), "{url}: {message}");
        }
    }
}

//! Currencies, by their codes and signs.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use crate::OptionError;

/// In alphabetical order.
const CODES: &str = "\
    AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTC BTN \
    BWP BYN BZD CAD CDF CHF CLP CNH CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB ETH EUR \
    FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD \
    JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP \
    MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON \
    RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP TRY \
    TTD TWD TZS UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG";

/// Signs and short words, in lower case, that name one currency.
#[rustfmt::skip]
const SIGNS: [(&str, &str); 44] = [
    ("€", "EUR"), ("euro", "EUR"), ("euros", "EUR"), ("£", "GBP"), ("￡", "GBP"), ("₹", "INR"),
    ("₩", "KRW"), ("원", "KRW"), ("₽", "RUB"), ("руб", "RUB"), ("₺", "TRY"), ("tl", "TRY"),
    ("₪", "ILS"), ("₴", "UAH"), ("грн", "UAH"), ("₫", "VND"), ("฿", "THB"), ("₦", "NGN"),
    ("₱", "PHP"), ("zł", "PLN"), ("kč", "CZK"), ("ft", "HUF"), ("lei", "RON"), ("лв", "BGN"),
    ("円", "JPY"), ("元", "CNY"), ("rmb", "CNY"), ("rp", "IDR"), ("rm", "MYR"), ("fr", "CHF"),
    ("sfr", "CHF"), ("us$", "USD"), ("c$", "CAD"), ("ca$", "CAD"), ("a$", "AUD"), ("au$", "AUD"),
    ("nz$", "NZD"), ("hk$", "HKD"), ("s$", "SGD"), ("r$", "BRL"), ("mx$", "MXN"), ("nt$", "TWD"),
    ("ksh", "KES"), ("s/", "PEN"),
];

/// Signs that several currencies share.
const SHARED: [(&str, &str); 4] = [
    ("$", "ARS AUD BRL CAD CLP COP HKD MXN NZD SGD TWD USD UYU"),
    ("¥", "CNH CNY JPY"),
    ("kr", "DKK ISK NOK SEK"),
    ("Rs", "INR LKR MUR NPR PKR"),
];

/// A currency: its code, such as `EUR`, or a sign that several share, such as `$` or `kr`.
/// It parses from either, in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Currency(&'static str);

impl Currency {
    /// The code, or else the sign.
    pub fn as_str(self) -> &'static str {
        self.0
    }

    /// Whether the two may be the same currency, as `$` and `USD` may.
    pub fn may_be(self, other: Self) -> bool {
        let covers = |sign: Self, code: Self| {
            SHARED.iter().any(|(shared, codes)| *shared == sign.0 && codes.contains(code.0))
        };
        self == other || covers(self, other) || covers(other, self)
    }

    pub(crate) fn named(text: &str) -> Option<Self> {
        let text = text.trim_end_matches('.');
        if text.is_empty() || text.len() > 6 {
            return None;
        }
        let code = || {
            static SORTED: LazyLock<Vec<&str>> = LazyLock::new(|| CODES.split(' ').collect());
            let upper = <[u8; 3]>::try_from(text.as_bytes()).ok()?.map(|b| b.to_ascii_uppercase());
            Some(SORTED[SORTED.binary_search_by(|code| code.as_bytes().cmp(&upper)).ok()?])
        };
        let name = code().or_else(|| {
            let lower = text.to_lowercase().replace('￥', "¥");
            let known = SIGNS.iter().find(|(sign, _)| *sign == lower).map(|(_, code)| *code);
            known
                .or_else(|| SHARED.iter().map(|it| it.0).find(|it| it.eq_ignore_ascii_case(&lower)))
        });
        name.map(Self)
    }

    /// The currency of a heading such as `Amount (EUR)`. Codes count in capitals only, since `all`
    /// and `top` are words too.
    pub(crate) fn in_heading(heading: &str) -> Option<Self> {
        let words = heading.split([' ', '\n', '(', ')', '[', ']', '_', ',', '/']);
        let is_word = |word: &&str| word.len() == 3 && word.bytes().any(|b| b.is_ascii_lowercase());
        words.filter(|word| !is_word(word)).find_map(Self::named)
    }
}

impl FromStr for Currency {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        Self::named(name.trim())
            .ok_or_else(|| OptionError(format!("{name:?} is not a currency such as EUR or $")))
    }
}

impl fmt::Display for Currency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0)
    }
}

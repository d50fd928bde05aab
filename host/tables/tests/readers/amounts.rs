use hopsum_tables::AmountError;
use hopsum_tables::NumberFormat::{self, Comma, Point};

#[test]
fn figures_are_read_as_people_print_them() {
    let cases = [
        (Point, "1,234.56", "1234.56"),
        (Comma, "1.234,56", "1234.56"),
        (Comma, "1 234,56", "1234.56"),
        (Comma, "1\u{202f}234\u{a0}567", "1234567"),
        (Point, "1'234.56", "1234.56"),
        (Point, "1’234.–", "1234"),
        (Point, "12,34,567", "1234567"),
        (Point, "(123)", "-123"),
        (Point, "123-", "-123"),
        (Point, "−123", "-123"),
        (Point, "△123", "-123"),
        (Point, "123 CR", "-123"),
        (Point, "123 Dr", "123"),
        (Point, "$ (1,234.50)", "-1234.50"),
        (Point, "-US$5", "-5"),
        (Comma, "12,50 €", "12.50"),
        (Point, "Rs. 1,00,000", "100000"),
        (Point, "(12.5)%", "-12.5"),
        (Point, ".25", "0.25"),
        (Point, "1,234 (1)", "1234"),
        (Point, "1,234²", "1234"),
        (Point, "1,234*", "1234"),
        (Point, "１，２３４", "1234"),
        (Point, "1.5E+06", "1500000"),
        (Point, "7.0000000000000009", "7"),
        (Point, "$ —", "0"),
        (Point, "－", "0"),
        (Point, "－52", "-52"),
        (Point, "※３ 26,410", "26410"),
        (Point, "※３26,410", "26410"),
        (Point, "※1,※2 △410", "-410"),
        (Point, "※1,2\n410", "410"),
        (Point, "※ 26,410", "26410"),
        (Point, "※26,410", "26410"),
        (Point, "※2 －", "0"),
        (Point, "（注１）26,410", "26410"),
        (Point, "26,410 ※3", "26410"),
        (Point, "*2 126,410", "126410"),
        (Point, "*75", "75"),
        (Point, "***1,250.00", "1250.00"),
        (Comma, "*1 250,50", "1250.50"),
        (Point, "(b) (26,410)", "-26410"),
        (Point, "² 410", "410"),
        (Point, "1,250株", "1250"),
        (Point, "1,250美元", "1250"),
    ];
    for (format, text, value) in cases {
        assert_eq!(format.parse(text).map(|amount| amount.to_string()), Ok(value.into()), "{text}");
    }
}

#[test]
fn other_texts_are_refused_with_their_cause() {
    let texts = [
        "",
        "n/a",
        "12a",
        "10-K",
        "(12",
        "--5",
        "31.12.2024",
        "2024-01-31",
        "3 - 40",
        "£000",
        "2024 £m",
        "※3",
        "注12",
        "(a) 2024",
        "(12) 345",
        "§ 266",
        "2024年",
        "1株当たり",
        "3億5,000万円",
    ];
    for text in texts {
        assert_eq!(Point.parse(text), Err(AmountError::NotANumber), "{text}");
    }
    assert_eq!(Point.parse("1.234,56"), Err(AmountError::OtherFormat(Point)));
    assert_eq!(Point.parse("1234567890123456789"), Err(AmountError::Overflow));
    assert_eq!(Point.parse("1e400"), Err(AmountError::Overflow));
    for text in ["5k", "$3 million", "2.5x", "310百万円", "7.5亿元", "40천주"] {
        assert_eq!(Point.parse(text), Err(AmountError::Scaled), "{text}");
    }
}

#[test]
fn one_figure_settles_the_format_of_all() {
    let settled = NumberFormat::detect(["1.234", "Miete", "0,50"]);
    assert_eq!((settled.format, settled.ambiguous), (Comma, None));
    assert_eq!(NumberFormat::detect(["12", "1.234"]).ambiguous, Some(1));
    assert_eq!(NumberFormat::detect(["12", "$1,234"]).ambiguous, None);
}

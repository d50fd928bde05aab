//! `--pdf` says what its marks do to a signature.

use lopdf::{Dictionary, LoadOptions, Object, dictionary};

use super::documents::{bytes, pdf};
use super::marked::annotations;
use super::{INVENTORIES, check};
use crate::support::Scratch;

/// The changes that a signer allows, from 1 for none to 3 for annotations.
type Level = Option<i64>;

#[derive(Clone, Copy, Debug)]
enum Field {
    Unsigned,
    Signed(Level),
    Certified(Level),
}

/// The structure of a signed file, without the cryptography.
fn with(field: Field) -> Vec<u8> {
    let level = |level: Level| Dictionary::from_iter(level.map(|it| ("P", Object::from(it))));
    let mut document = pdf(&INVENTORIES, false);
    let mut signature = dictionary! { "Type" => "Sig", "ByteRange" => vec![Object::from(0); 4] };
    let mut entries = dictionary! { "FT" => "Sig" };
    match field {
        Field::Unsigned => {}
        Field::Signed(lock) => {
            entries.set("V", signature);
            entries.set("Lock", level(lock));
        }
        Field::Certified(allowed) => {
            let reference =
                dictionary! { "TransformMethod" => "DocMDP", "TransformParams" => level(allowed) };
            signature.set("Reference", vec![reference.into()]);
            let signature = document.add_object(signature);
            entries.set("V", signature);
            document.catalog_mut().unwrap().set("Perms", dictionary! { "DocMDP" => signature });
        }
    }
    let fields = vec![document.add_object(entries).into()];
    document.catalog_mut().unwrap().set("AcroForm", dictionary! { "Fields" => fields });
    bytes(document)
}

#[test]
fn a_warning_says_what_becomes_of_the_signature() {
    let (certification, signature) = ("void the document's cert", "void the document's signature");
    let (appended, rewritten) = ("", "\r\n");
    for (field, before_header, warning) in [
        (Field::Certified(Some(1)), appended, Some(certification)),
        (Field::Certified(None), appended, Some(certification)),
        (Field::Certified(Some(3)), appended, Some("changed after signing")),
        (Field::Certified(Some(3)), rewritten, Some(certification)),
        (Field::Signed(None), appended, Some("changed after signing")),
        (Field::Signed(Some(1)), appended, Some(signature)),
        (Field::Signed(None), rewritten, Some(signature)),
        (Field::Unsigned, appended, None),
    ] {
        let scratch = Scratch::new();
        let input = scratch.file("signed.pdf", [before_header.as_bytes(), &with(field)].concat());
        let copy = scratch.path("copy.pdf");
        let ran = check(&input, &["--pdf", copy.to_str().unwrap()]);
        let notes = annotations(&std::fs::read(copy).unwrap(), LoadOptions::default()).1;
        assert_eq!((ran.code, ran.stderr.is_empty()), (1, warning.is_none()), "{field:?}");
        for said in [&ran.stderr, notes.last().unwrap()] {
            assert!(warning.is_none_or(|words| said.contains(words)), "{field:?}: {said}");
        }
    }
}

//! A field for each column.

use sealight_db::{Column, ColumnType, naming};

use super::{
    names::{Names, for_comment, rename},
    tables::Table,
};

const SECRET_WORDS: &str = "apikey bearer cookie credential credentials cvc cvv digest hash hashed iban nonce otp pass \
    passcode passkey passphrase passwd password pin pwd salt secret secrets ssn token totp";
/// Also inside a word, as in `accesstoken`.
const SECRET_PHRASES: &str = "accesskey accesstoken apikey authkey authtoken backupcode cardnumber clientsecret \
    encrypted encryptionkey password privatekey recoverycode refreshtoken resetcode sessionid sessionkey signingkey \
    verificationcode";

pub(super) fn of_columns(table: &Table<'_>, names: &mut Names) -> String {
    let line = |column: &Column| match table.field_type(column) {
        Ok(ty) => {
            let name = names.take(&[column.name()]);
            format!("  {name}: {ty}{}{}\n", if column.is_nullable() { "" } else { "!" }, rename(&name, column))
        }
        Err(reason) => format!("  # Left out: `{}`, which {reason}.\n", for_comment(column.name())),
    };
    table.model.columns().iter().map(line).collect()
}

impl Table<'_> {
    pub(super) fn field_type(&self, column: &Column) -> Result<String, &'static str> {
        let is_key = self.model.key().contains(column) || self.links.iter().any(|link| link.columns.contains(column));
        field_type(column, is_key || column.name().ends_with("_id"), self.is_sqlite)
    }
}

/// The nullable type, or why the column gets no field.
pub(super) fn field_type(column: &Column, is_key: bool, is_sqlite: bool) -> Result<String, &'static str> {
    match column.ty() {
        _ if looks_secret(column) => Err("looks secret"),
        ColumnType::Int { .. } | ColumnType::Text | ColumnType::Uuid { .. } if is_key => Ok("ID".into()),
        ty => type_name(ty, is_sqlite).ok_or("no built-in scalar fits"),
    }
}

fn type_name(ty: &ColumnType, is_sqlite: bool) -> Option<String> {
    let name = match ty {
        ColumnType::Bool => "Boolean",
        // Every integer column of SQLite has 64 bits, so its width says nothing about its values.
        ColumnType::Int { bits, unsigned } if is_sqlite || *bits < 32 || *bits == 32 && !unsigned => "Int",
        ColumnType::Float | ColumnType::Double => "Float",
        ColumnType::Date => "Date",
        ColumnType::DateTime => "DateTime",
        ColumnType::DateTimeTz => "DateTimeTz",
        ColumnType::Json => "Mixed",
        ColumnType::Array(item) => return Some(format!("[{}]", type_name(item, is_sqlite)?)),
        ColumnType::Bytes | ColumnType::Unknown => return None,
        _ => "String",
    };
    Some(name.into())
}

fn looks_secret(column: &Column) -> bool {
    let name = naming::snake(column.name());
    // A flag or a time, as in `password_changed_at`, gives no secret away.
    let can_hold_one = *column.ty() != ColumnType::Bool && !column.ty().has_date();
    let has_word = name.split('_').any(|word| SECRET_WORDS.split_whitespace().any(|secret| secret == word));
    column.is_secret()
        || can_hold_one
            && (has_word || SECRET_PHRASES.split_whitespace().any(|phrase| name.replace('_', "").contains(phrase)))
}

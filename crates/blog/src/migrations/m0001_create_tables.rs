use sea_orm_migration::{
    prelude::*,
    schema::{big_integer, big_pk_auto, boolean, string, string_uniq, text},
};

#[derive(DeriveMigrationName)]
pub(super) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let tables = [
            table("users").col(string("name")).col(string_uniq("email")).take(),
            table("tokens")
                .col(big_integer("user_id"))
                .col(string_uniq("secret"))
                .foreign_key(&mut owned_by("users", "user_id"))
                .take(),
            table("posts")
                .col(big_integer("user_id"))
                .col(string("title"))
                .col(text("body"))
                .col(boolean("published").default(false))
                .foreign_key(&mut owned_by("users", "user_id"))
                .take(),
            table("comments")
                .col(big_integer("post_id"))
                .col(big_integer("user_id"))
                .col(text("reply"))
                .foreign_key(&mut owned_by("posts", "post_id"))
                .foreign_key(&mut owned_by("users", "user_id"))
                .take(),
            table("images").col(string("url")).col(string("imageable_type")).col(big_integer("imageable_id")).take(),
        ];
        for table in tables {
            manager.create_table(table).await?;
        }
        // A relation field finds its rows by these columns.
        for (table, column) in [("posts", "user_id"), ("comments", "post_id"), ("images", "imageable_id")] {
            let name = format!("{table}_{column}");
            manager.create_index(Index::create().name(name).table(table).col(column).take()).await?;
        }
        Ok(())
    }

    async fn down(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for table in ["images", "comments", "posts", "tokens", "users"] {
            manager.drop_table(Table::drop().table(table).take()).await?;
        }
        Ok(())
    }
}

fn table(name: &'static str) -> TableCreateStatement {
    Table::create().table(name).col(big_pk_auto("id")).take()
}

fn owned_by(owner: &'static str, column: &'static str) -> ForeignKeyCreateStatement {
    ForeignKey::create().from_col(column).to(owner, "id").on_delete(ForeignKeyAction::Cascade).take()
}

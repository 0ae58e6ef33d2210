//! Entities with `Relation` enums, whose keys follow no convention.

use sealight::Builder;

use super::create_table;
use crate::support::Scratch;

pub(super) mod sailor {
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "sailor")]
    pub struct Model {
        #[sea_orm(primary_key, column_name = "nr")]
        pub id: i32,
        #[sea_orm(column_name = "full_name")]
        pub name: String,
        pub reports_to: Option<i32>,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {
        #[sea_orm(belongs_to = "Entity", from = "Column::ReportsTo", to = "Column::Id")]
        Superior,
        #[sea_orm(has_many = "super::ship::Entity")]
        Commands,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

pub(super) mod ship {
    use sea_orm::entity::prelude::*;

    use super::sailor;

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "ship")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub sign: String,
        pub tons: i64,
        pub led_by: Option<i32>,
        pub steered_by: Option<i32>,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {
        #[sea_orm(belongs_to = "sailor::Entity", from = "Column::LedBy", to = "sailor::Column::Id")]
        Captain,
        #[sea_orm(belongs_to = "sailor::Entity", from = "Column::SteeredBy", to = "sailor::Column::Id")]
        Pilot,
        #[sea_orm(
            belongs_to = "sailor::Entity",
            from = "Column::LedBy",
            to = "sailor::Column::Id",
            on_condition = "sailor::Column::ReportsTo.is_null()",
            skip_fk
        )]
        Admiral,
    }

    impl Related<sailor::Entity> for Entity {
        fn to() -> RelationDef {
            Relation::Captain.def()
        }
    }

    impl ActiveModelBehavior for ActiveModel {}
}

/// A junction whose links the database does not know.
pub(super) mod muster {
    use sea_orm::entity::prelude::*;

    use super::{sailor, ship};

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "muster")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub vessel: String,
        #[sea_orm(primary_key, auto_increment = false)]
        pub hand: i32,
        pub duty: Option<String>,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {
        #[sea_orm(belongs_to = "ship::Entity", from = "Column::Vessel", to = "ship::Column::Sign", skip_fk)]
        Ship,
        #[sea_orm(belongs_to = "sailor::Entity", from = "Column::Hand", to = "sailor::Column::Id", skip_fk)]
        Sailor,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

pub(super) async fn database() -> Scratch {
    let scratch = Scratch::new().await;
    create_table(&scratch, sailor::Entity).await;
    create_table(&scratch, ship::Entity).await;
    create_table(&scratch, muster::Entity).await;
    scratch
        .run(
            "insert into sailor (full_name, reports_to) values ('Ada', null), ('Bo', 1), ('Cy', 1);
             insert into ship values ('LA', 900, 1, 2), ('SB', 10, 2, null);
             insert into muster values ('LA', 2, 'cook'), ('LA', 3, null)",
        )
        .await;
    scratch
}

pub(super) fn schema(scratch: &Scratch, sdl: &str) -> Builder {
    scratch.schema(sdl).entity(sailor::Entity).entity(ship::Entity).entity(muster::Entity)
}

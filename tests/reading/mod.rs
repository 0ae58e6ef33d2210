//! Filters, orders, pages and relations.

//! The example application, over HTTP.

mod built_in;
mod meaning;
mod selecting;
mod summary;
mod support;
mod users;

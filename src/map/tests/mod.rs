mod built_in;
mod exercise;
mod meaning;
mod selecting;
mod summary;
mod support;
mod users;

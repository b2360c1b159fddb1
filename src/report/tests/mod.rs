mod figures;
mod files;
mod support;
mod timeline;

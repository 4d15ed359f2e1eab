-- complain if script is sourced in psql, rather than via ALTER EXTENSION
\echo Use "ALTER EXTENSION doap UPDATE TO '0.4.0'" to load this file. \quit

-- The column bridged of a table of crossings is read by the library, and needs no declaration.

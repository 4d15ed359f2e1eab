-- complain if script is sourced in psql, rather than via ALTER EXTENSION
\echo Use "ALTER EXTENSION doap UPDATE TO '0.5.0'" to load this file. \quit

-- This release declares nothing new.  Purposes go into the argument "trips", and rules for
-- rows into "crossings".

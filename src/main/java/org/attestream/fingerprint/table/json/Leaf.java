package org.attestream.fingerprint.table.json;

/**
 * A string, number or other single value.
 *
 * @param path its keys and array positions, joined by dots
 * @param text empty for null
 * @param start where it starts in the file, in characters and with any quote
 */
public record Leaf(String path, String text, long start, long end) {}

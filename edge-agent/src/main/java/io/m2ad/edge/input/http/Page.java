package io.m2ad.edge.input.http;

/**
 * What one answer has said beside its rows.
 *
 * @param longestList the rows of its longest list, to which a server's limit applies
 * @param next the address or token of the next page; empty for none
 */
record Page(int longestList, String next) {}

package org.dge.internal.engine.threads;

/**
 * A part of a search that one thread hands to another: with {@code prefix} matched to {@code
 * slots}, try {@code options} for the first of {@code rest}.
 *
 * @param rest the vertices still to match
 * @param factor for counting, how many matches each way to match the rest stands for
 */
@SuppressWarnings("ArrayRecordComponent")
public record Task(int[] prefix, int[] slots, int[] rest, int[] options, long factor) {}

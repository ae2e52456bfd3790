package io.m2ad.core.estimate;

import java.util.List;

/**
 * Where a model parts light, medium and heavy load.
 *
 * @param signals those that show the load, the best first; of several, their median decides
 * @param cuts values of the first of them, from light to heavy load
 * @param rises whether that signal rises with the load
 */
public record LoadBounds(List<String> signals, List<Double> cuts, boolean rises) {}

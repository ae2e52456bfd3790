package io.m2ad.core.io;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordsTest {
  @ParameterizedTest
  @CsvSource({
    "66.2512, 66.25",
    "123456.7, 123457",
    "0.00012344, 0.0001234",
    "0, 0",
    "-1e20, -1E+20",
    "2.5e-12, 2.5E-12"
  })
  void aNumberHasFourDigitsOrItsWholePart(double value, String words) {
    assertThat(Words.number(value)).isEqualTo(words);
  }

  @ParameterizedTest
  @CsvSource({
    "101325.46, 101325.11, 101325.46",
    "50.01234, 50.0001, 50.012",
    "69.123, 60, 69.12",
    "1.0000000000001, 1, 1",
    "1e308, -1e308, 1E+308"
  })
  void besideAnotherItHasTheDigitsThatShowTheirDifference(
      double value, double other, String words) {
    assertThat(Words.number(value, other)).isEqualTo(words);
  }
}

package io.m2ad.core.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.SignalDescription;
import io.m2ad.core.settings.SignalLimits;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TagListTest {
  private static TagList read(String text, Map<String, String> chosen) throws IOException {
    return TagList.read("tags.csv", text.getBytes(UTF_8), ReadOptions.DEFAULT, chosen);
  }

  @Test
  void aLineOfTotalsIsNoTag() throws IOException {
    TagList list = read("Tag,Unit,H\nCount,1/h,80\nPT_3,kPa,20\nTotal,,100\n", Map.of());

    assertThat(list.tags()).map(TagList.Tag::tag).containsExactly("Count", "PT_3");
    assertThat(list.notes()).singleElement().asString().contains("totals left out");
  }

  @Test
  void aPlantsOwnListIsReadAsItIs() throws IOException {
    TagList list =
        read(
            """
            Tag list, line 2
            Equipment;Tag Name;Description;Eng. Units;Part;LL;H;HH;Max
            Pump 7;TT_104;Gearbox bearing, drive end;°C;Gearbox;-;80,5 °C;1.095;1200
            ;Total flow;;1/min;;12;;;
            """,
            Map.of());

    assertThat(list.tags())
        .containsExactly(
            new TagList.Tag(
                3,
                "Pump 7",
                "TT_104",
                new SignalDescription(
                    "Gearbox bearing, drive end",
                    "°C",
                    "Gearbox",
                    new SignalLimits(80.5, 1095.0, null, null))),
            new TagList.Tag(
                4,
                null,
                "Total flow",
                new SignalDescription(
                    null, "1/min", null, new SignalLimits(null, null, null, 12.0))));
    assertThat(list.unusedColumns()).containsExactly("Max");
  }

  @Test
  void aPersonMayChooseColumns() throws IOException {
    assertThat(
            read(
                    "Kennung,Name,Max,H\nx,Oil,9,1\n",
                    Map.of("tag", "kennung", "tripAbove", "Max", "warningAbove", "none"))
                .columns())
        .isEqualTo(Map.of("tag", "Kennung", "displayName", "Name", "tripAbove", "Max"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          tag,H/x,hot            | line 2: column "H": "hot" is not a number
          tag,unit,H/x,bar,9 psi | "9 psi" is not a number
          tag;H/x;1,480          | may have decimals or thousands
          tag,H,HH/x,9,8         | line 2: limits.tripAbove: 8 is not above warningAbove
          tag,H/x,1,5            | cell 3 has no column of its own
          tag,H (a),H (b)/x,1,2  | could each be the warningAbove
          where,unit/x,bar       | no column holds the tags
          tag,colour/x,red       | no column is one of displayName
          tag,unit               | no tags
          """)
  void whatIsWrongOrOpenIsRefusedWithItsPlace(String lines, String cause) {
    assertThatThrownBy(() -> read(lines.replace('/', '\n') + "\n", Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}

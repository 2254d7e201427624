package windsift.history;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Turns the words of headings in other languages into the English ones that the reader looks for. A new word is a new alternative in a row. */
final class Glossary {
    private record Entry(String english, Pattern others) {}

    /** They are applied in this order, so a phrase comes before its parts. One between ^ and $ must be the whole heading. */
    private static final List<Entry> ENTRIES = List.of(
            entry(
                    "wind speed",
                    "скорость ветра|швидкість вітру|风速|風速|풍속|medelvind|middelvind|tuulen ?nopeus|prędkość wiatru|rychlost větru|rüzg[aâ]r hızı|kec(epatan)?[ _.]+angin"),
            entry(
                    "wind direction",
                    "направление( ветра)?|напрям(ок)? вітру|风向|風向|풍향|tuulen ?suunta|kierunek( wiatru)?|směr větru|rüzg[aâ]r yönü|arah[ _]angin"),
            entry("speed", "скорость"),
            entry("max", "最大|最高|极大|瞬间|瞬間|최대|순간|порыв\\p{L}*|макс\\p{L}*|puuska\\p{L}*|rajada|raffica"),
            entry("min", "最小|최소|миним\\p{L}*"),
            entry("quality", "品質|均質|质量|품질|kvalitet|qualität|qualité"),
            entry("power", "功率|出力|출력|мощность|leistung|pot[eê]ncia|puissance|potenza|vermogen|effekt"),
            entry("unit", "einheit|enhet|eenheid|unidade?|unité|единиц\\p{L}*|单位|単位|단위"),
            entry("farm", "parque( e[oó]lico)?|parc( [eé]olien)?|风电场|ветропарк"),
            entry("turbine", "aerogenerador|aerogerador|[eé]olienne|turbina|风机|机组|風車|турбина"),
            entry(
                    "site id",
                    "^(num[_ ]poste|src[_ ]id|지점명?|站号|站点|站名|地点名?|观测站|観測所|станция|estaci[oó]n|estação|stazione|stacja|asema|istasyon)$"),
            entry("number", "编号|編號|番号|번호|номер|nummer|n[uú]m[eé]ro"),
            entry("name", "名称|名稱|название|nombre"),
            entry("local", "местное|当地|現地"),
            entry("date time", "年月日時|日時|일시|дата и время"),
            entry("date", "дата|年月日|日期|日付|날짜|^data$"),
            entry("time", "время|时间|時間|時刻|시간|^(ora|klo|godzina|saat)$"),
            entry("year", "^(年|год|a[nñ]o|anno|ann[eé]e|jaar|år|vuosi)$"),
            entry("month", "^(月|месяц|m[eê]s|mese|mois|maand|månad|kk)$"),
            entry("day", "^(日|день|d[ií]a|giorno|jour|dag|pv)$"),
            entry("hour", "^(時|时|час|uur)$"),
            entry("minute", "^(分|minuto|minuut)$"));

    private Glossary() {}

    /** The text must be in lower case. */
    static String inEnglish(String text) {
        String english = text;
        for (Entry entry : ENTRIES) {
            english = entry.others().matcher(english).replaceAll(" " + entry.english() + " ");
        }
        return english;
    }

    /** Whether some text has a word of the glossary in another script than Latin. Text in the wrong encoding hardly ever has. */
    static boolean knowsForeignScriptIn(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        return ENTRIES.stream()
                .flatMap(entry -> entry.others().matcher(lower).results())
                .anyMatch(word -> word.group().length() > 1
                        && Character.UnicodeScript.of(word.group().charAt(0)) != Character.UnicodeScript.LATIN);
    }

    private static Entry entry(String english, String others) {
        return new Entry(english, Pattern.compile(others));
    }
}

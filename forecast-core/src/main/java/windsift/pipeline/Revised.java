package windsift.pipeline;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import windsift.stage.blend.Blend;
import windsift.stage.link.LinkStage;
import windsift.stage.site.Site;
import windsift.state.Memory;

/** The parts of an id's model that have revisions of their own. One that a release has changed learns again, while the others stay as they are. */
public enum Revised {
    BLEND,

    /** The site model, and the stages that move forecasts towards it. */
    SITE,
    /** The stages of the gust and the power. */
    LINKS,
    /** All of the model. A meter has the links' revision, and no stage that could stay. */
    ALL;

    /** Those that another revision has stored in a memory. */
    public static Set<Revised> in(Memory memory) {
        Set<Revised> parts = EnumSet.noneOf(Revised.class);
        if (IdModel.seriesIn(memory).anyMatch(part -> Blend.isOutdatedIn(part.part(Stages.WEATHER)))) {
            parts.add(BLEND);
        }
        if (IdModel.seriesIn(memory).anyMatch(part -> Blend.isIn(part.part(Stages.WEATHER)))
                && !Site.isCurrentIn(memory.part(Stages.SITE))) {
            parts.add(SITE);
        }
        if (LinkStage.isOutdatedIn(memory)) {
            parts.add(SeriesModel.isIn(memory.part(IdModel.METER)) ? ALL : LINKS);
        }
        return parts;
    }

    /** How the names of its arrays and tables start. */
    public List<String> names() {
        return switch (this) {
            case BLEND ->
                IdModel.SERIES.stream()
                        .map(start -> start + Stages.WEATHER + "/")
                        .toList();
            case SITE ->
                Stream.concat(
                                IdModel.SITE_NAMES.stream(),
                                Stream.of("", IdModel.METER + "/", "gust/", "power/")
                                        .map(start -> start + Stages.TOWARDS + "/"))
                        .toList();
            case LINKS -> List.of("gust/", "power/", LinkStage.REVISION_KEY);
            case ALL -> List.of("");
        };
    }
}

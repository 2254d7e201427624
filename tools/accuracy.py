#!/usr/bin/env python3
"""Writes docs/accuracy.md from fresh backtests: tools/accuracy.py DATA LEFT_OUT

DATA holds the folders benchmark, weather, networks, gefcom2012, dayahead, limits and other, with the series that the page's last section lists.
LEFT_OUT holds the priors without each network, as `tools/prior DATA LEFT_OUT` writes them.
"""
import csv
import gzip
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from datetime import datetime, timedelta
from itertools import islice
from math import sqrt
from pathlib import Path
from statistics import fmean

ROOT = Path(__file__).resolve().parent.parent
HORIZONS = (1, 3, 6, 12, 24)
WEEK = 7 * 144
GEFCOM_CAPACITY_KW = 1000
START_STEPS = 524
NETWORKS = {"Ireland": "ireland", "Dutch delta": "knmi-delta", "La Haute Borne": "haute-borne"}


class Scores:
    """One backtest's measures, by series, model and horizon."""

    def __init__(self, files, models, horizon, *flags, prior=None):
        """`prior` is a folder with weights that take the place of the shipped ones."""
        out = SCRATCH / "scores.csv"
        command = [ROOT / "windsift", "backtest", *files, "--models", ",".join(models), "--horizon", horizon, "--scores", out, *flags]
        environment = {**os.environ, "JAVA_OPTS": f"-Xbootclasspath/a:{prior}"} if prior else None
        print("backtest", *models, *flags, file=sys.stderr)
        subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL, env=environment)
        self.rows = defaultdict(list)
        with open(out, newline="") as file:
            for row in csv.DictReader(file):
                self.rows[row["model"], int(row["horizon"])].append(row)

    def each(self, measure, model, horizon):
        return [float(row[measure]) for row in self.rows[model, horizon]]

    def mean(self, measure, model, horizons):
        return fmean(fmean(self.each(measure, model, h)) for h in horizons)


def table(header, rows):
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def slices(path, length, count):
    """The file's first runs of so many rows, each as a file of its own."""
    header, *rows = path.read_text().splitlines(keepends=True)
    parts = [SCRATCH / f"{path.stem}-{i}.csv" for i in range(count)]
    for i, part in enumerate(parts):
        part.write_text(header + "".join(rows[i * length : (i + 1) * length]))
    return parts


def compare(files, measure, columns, published, *flags):
    """A table of error ratios under both protocols, and what it shows.

    `columns` maps a label to the horizons that it averages, and `published` maps (model, baseline) to the paper's ratios.
    """
    models = list(dict.fromkeys(["persistence", *(name for pair in published for name in pair)]))
    last = max(max(horizons) for horizons in columns.values())
    paper = Scores(files, models, last, "--protocol", "paper", *flags)
    live = Scores(files, models, last, "--warm-up", "70%", *flags)

    def ratios(scores, model, baseline):
        return [scores.mean(measure, model, h) / scores.mean(measure, baseline, h) for h in columns.values()]

    def show(values):
        return " / ".join(f"{value:.2f}" for value in values)

    def verdict(values):
        return "yes" if max(values) < 0.99 else "no" if min(values) >= 0.99 else "in part"

    rows = []
    for (model, baseline), theirs in published.items():
        claimed = [i for i, ratio in enumerate(theirs) if ratio < 1]
        ours = ratios(paper, model, baseline), ratios(live, model, baseline)
        verdicts = [verdict([values[i] for i in claimed]) if claimed else "none claimed" + (", but we find one" if verdict(values) == "yes" else "") for values in ours]
        rows.append([f"`{model}` / `{baseline}`", show(theirs), show(ours[0]), verdicts[0], show(ours[1]), verdicts[1], show(ratios(live, model, "persistence"))])
    header = [f"{measure.upper()} ratio at {' / '.join(columns)}", "published", "paper protocol (looks ahead)", "gain reproduces", "live", "gain holds live", "live, over persistence"]
    return table(header, rows)


def at(*horizons):
    return {str(horizon): [horizon] for horizon in horizons}


def benchmark(groups):
    models = ("auto", "light", "hybrid", "sarima", "arima")
    rows, intervals, gains = [], [], []
    for step, files in groups.items():
        scores = Scores(files, models, 24, "--warm-up", 2000)
        for model in models:
            lowest = min(min(scores.each("skill", model, h)) for h in range(1, 25))
            skills = [scores.mean("skill", model, [h]) for h in HORIZONS]
            rows.append([f"{step}, `{model}`", *(f"{skill:.1f}" for skill in skills), f"**{fmean(skills):.1f}**", f"{lowest:.1f}"])
        intervals.append([step, *(f"{scores.mean('coverage', 'auto', [h]):.1f}" for h in HORIZONS)])
        gains.append(scores.mean("skill", "auto", HORIZONS) - scores.mean("skill", "light", HORIZONS))
    finding = "adds no accuracy worth its cost" if max(gains) < 0.3 else "adds some accuracy"
    return f"""{table(["steps ahead", *HORIZONS, "mean", "worst series and horizon"], rows)}

**The decomposition {finding}.** `auto` differs from `light` by {gains[0]:+.2f} points at 10 minutes and {gains[1]:+.2f} hourly.

The percentage of outcomes inside `auto`'s 80% interval:

{table(["steps ahead", *HORIZONS], intervals)}"""


def weather(folder):
    files = sorted((folder / "sites").glob("*.csv"))
    runs = ("--weather", folder / "runs.csv")
    alone, blend = (Scores(files, ["auto"], 24, "--warm-up", 2000, *flags) for flags in ((), runs))

    def row(label, scores, measure):
        values = [scores.mean(measure, "auto", [h]) for h in HORIZONS]
        return [label, *(f"{value:.1f}" for value in values), f"**{fmean(values):.1f}**"]

    overall = [row("skill without runs", alone, "skill"), row("skill with them", blend, "skill"), row("coverage of the 80% interval", blend, "coverage")]
    far, horizons, covered = Scores(files, ["auto"], 48, "--warm-up", 2000, *runs), (*HORIZONS, 36, 48), []
    for site, prefix in (("buoy", "buoy"), ("farms", "longyuan")):
        for label, measure in (("the weather model as it is", "skill-run"), ("`auto` without it", "skill-own"), ("the blend", "skill-blend")):
            cells = [[float(r[measure]) for r in far.rows["auto", h] if r["unique_id"].startswith(prefix) and r[measure]] for h in horizons]
            covered.append([f"{site}, {label}", *(f"{fmean(values):.1f}" if values else "" for values in cells)])
    return {"weather": table(["hours ahead", *HORIZONS, "mean"], overall), "weather_far": table(["hours ahead", *horizons], covered)}


def starts(files, count):
    """Cuts each file at every thousandth step, and yields each start's number, site and file."""
    for path in files:
        header, *rows = path.read_text().splitlines(keepends=True)
        for number in range(count):
            part = rows[1000 * number : 1000 * number + START_STEPS]
            if sum(bool(row.split(",")[1]) for row in part) > 0.9 * START_STEPS:
                file = SCRATCH / f"start{number}-{path.name}"
                file.write_text(header + "".join(part))
                yield number, path.stem, file


def new_sensors(data, left_out):
    none = SCRATCH / "no-prior"
    (none / "windsift/prior").mkdir(parents=True)
    (none / "windsift/prior/weights.txt").touch()

    def row(label, cut, *flags, without=None):
        files = [file for _, _, file in cut]
        aided, unaided = (Scores(files, ["light"], 24, "--warm-up", 0, *flags, prior=prior) for prior in (None, none))
        unseen = Scores(files, ["light"], 24, "--warm-up", 0, *flags, prior=without) if without else aided
        skill, pinball = ([scores.mean(measure, "light", HORIZONS) for scores in (unaided, aided, unseen)] for measure in ("skill", "pinball"))
        return [label, f"{skill[0]:.1f}", f"**{skill[2]:.1f}**", f"{skill[1]:.1f}" if without else "", f"{100 * (1 - pinball[2] / pinball[0]):.0f}", f"{unseen.mean('coverage', 'light', HORIZONS):.1f}"]

    rows = [row(label, list(starts(sorted((data / "benchmark").glob(f"*-{step}.csv")), 8))) for label, step in (("10 minutes", "10min"), ("hourly", "1h"))]
    cut, table_file = list(starts(sorted((data / "weather/sites").glob("*.csv")), 8)), SCRATCH / "table.csv"
    header, *runs = (data / "weather/runs.csv").read_text().splitlines(keepends=True)
    table_file.write_text(header + "".join(f"start{number}-{run}" for number, site, _ in cut for run in runs if run.startswith(site + ",")))
    rows.append(row("hourly, with weather runs", cut, "--weather", table_file))
    for label, name in NETWORKS.items():
        cut = list(starts(sorted((data / "networks" / name).glob("*.csv")), 8))
        table_file.write_text("farm_id,sensor_id\n" + "".join(f"farm{number},{file.stem}\n" for number, _, file in cut))
        rows.append(row(f"{label}, as a farm", cut, "--farms", table_file, without=left_out / name))
    return table(["", "skill without the prior", "with one that never saw the site", "with the shipped one, which did", "pinball loss saved (%)", "coverage"], rows)


def gaps(files):
    # The copies keep their names: a sensor's id decides at which steps it is retrained, which alone moves some scores by two points.
    models, gappy = ("light", "sarima", "knn", "svr", "lssvm", "ann"), [SCRATCH / path.name for path in files]
    for path, copy in zip(files, gappy):
        copy.write_text("".join(row for i, row in enumerate(path.read_text().splitlines(keepends=True)) if i == 0 or i % 20))
    runs = {label: Scores(series, models, 24, "--warm-up", 2000) for label, series in (("all steps", files), ("every 20th missing", gappy))}
    return table(["mean skill", *(f"`{model}`" for model in models)], [[label, *(f"{scores.mean('skill', model, HORIZONS):.1f}" for model in models)] for label, scores in runs.items()])


def farms(folder, left_out):
    rows = []
    for (label, name), targets in zip(NETWORKS.items(), (["speed"], ["speed", "gust"], ["speed", "gust", "power", "total"])):
        files = sorted((folder / name).glob("*.csv"))
        members = {path.stem for path in files}
        alone, together = (Scores(files, ["auto"], 24, "--warm-up", 2000, *flags) for flags in ((), ("--farms", folder / "farms.csv")))
        unseen = Scores(files, ["auto"], 24, "--warm-up", 2000, "--farms", folder / "farms.csv", prior=left_out / name)
        for target in targets:
            model = {"speed": "auto", "gust": "auto-gust"}.get(target, "auto-power")

            def by_horizon(scores, measure):
                return [fmean(float(row[measure]) for row in scores.rows[model, h] if (row["unique_id"] in members) != (target == "total")) for h in HORIZONS]

            skills = by_horizon(together, "skill")
            own = [] if target == "total" else by_horizon(alone, "skill")
            without = f"{own[0]:.1f}, {fmean(own):.1f}" if own else ""
            rows.append([f"{label}, {target}", *(f"{skill:.1f}" for skill in skills), f"**{fmean(skills):.1f}**", f"{fmean(by_horizon(unseen, 'skill')):.1f}", without, f"{fmean(by_horizon(together, 'coverage')):.1f}"])
    return table(["steps ahead", *HORIZONS, "mean", "left out", "alone: one step, mean", "coverage"], rows)


def competition(folder):
    """The RMSE in GEFCom2012's hidden hours, each forecast from the last hour before its block."""
    cutoffs, answers = {}, {}
    with gzip.open(folder / "answers.csv.gz", "rt", newline="") as file:
        for row in csv.DictReader(file):
            meter, hour = row["sensor_id"], time_of(row["timestamp"])
            before = hour - timedelta(hours=1)
            cutoffs[meter, hour] = cutoffs.get((meter, before), before)
            answers[meter, cutoffs[meter, hour], hour] = float(row["power_kw"])
    farm, out = SCRATCH / "farm.csv", SCRATCH / "power.csv"
    farm.write_text("farm_id,sensor_id\n" + "".join(f"all,{meter}\n" for meter in sorted({meter for meter, _ in cutoffs})))
    Scores([folder / "power.csv.gz"], ["auto"], 48, "--weather", folder / "runs.csv.gz", "--weather-delay", "0h", "--farms", farm, "--power-out", out)
    with open(out, newline="") as file:
        keyed = (((row["unique_id"], time_of(row["cutoff"]), time_of(row["ds"])), row["auto-power"]) for row in csv.DictReader(file))
        forecasts = {key: float(power) for key, power in keyed if key in answers}
    return f"{sqrt(fmean((forecasts[key] - power) ** 2 for key, power in answers.items())) / GEFCOM_CAPACITY_KW:.3f}"


def schedule_misses(folder, gate, first_day, power=None, runs=None):
    """Yields each scheduled step's id, and by how much of the capacity its outcome was above the expected power and each of 99 quantiles.

    The backtest may be given only a part of the power and the runs.
    """
    out, farms_file = SCRATCH / "schedules.csv", folder / "farms.csv"
    with open(farms_file, newline="") as file:
        capacities = {row["sensor_id"]: float(row["capacity_kw"]) for row in csv.DictReader(file)}
    with gzip.open(folder / "power.csv.gz", "rt", newline="") as file:
        outcomes = {(row["sensor_id"], row["timestamp"]): float(row["power_kw"]) for row in csv.DictReader(file) if row["power_kw"]}
    weather_flags = ("--weather", runs or folder / "runs.csv.gz", "--weather-delay", "0h")
    Scores([power or folder / "power.csv.gz"], ["light"], 1, *weather_flags, "--farms", farms_file, "--gate", f"{gate}@UTC", "--quantiles", "1..99", "--schedule-out", out)
    with open(out, newline="") as file:
        for name, _, time, _, *values in islice(csv.reader(file), 1, None):
            if time >= first_day and (name, time) in outcomes:
                yield name, [(outcomes[name, time] - float(value)) / capacities[name] for value in values]


def month_by_month(folder):
    """GEFCom2014's own rule: each month of 2013 is scheduled by a backtest that has no power from that month on."""
    def before(name, time_column, end):
        with gzip.open(folder / f"{name}.csv.gz", "rt") as file:
            header, *rows = file
        (SCRATCH / f"{name}.csv").write_text(header + "".join(row for row in rows if row.split(",")[time_column] < end))
        return SCRATCH / f"{name}.csv"

    months = [f"2013-{month:02}" for month in range(1, 13)]
    for start, end in zip(months, [*months[1:], "2014"]):
        yield from schedule_misses(folder, "24:00", start, before("power", 1, start), before("runs", 1, end))


def schedule_row(label, gate, misses):
    by_id = defaultdict(list)
    for name, (expected, *quantiles) in misses:
        loss = fmean(miss * (percent / 100 - (miss < 0)) for percent, miss in enumerate(quantiles, 1))
        by_id[name].append((expected**2, loss, quantiles[9] >= 0 >= quantiles[89]))
    squares, losses, within = zip(*([fmean(column) for column in zip(*rows)] for rows in by_id.values()))
    return [label, gate, f"{sum(map(len, by_id.values())):,}", f"{fmean(map(sqrt, squares)):.3f}", f"**{fmean(losses):.4f}**", f"{100 * fmean(within):.1f}"]


def tomorrow(folder):
    rows = [
        schedule_row("GEFCom2014: ten farms, one model at two heights", "24:00", schedule_misses(folder / "gefcom2014", "24:00", "2013")),
        schedule_row("The same, with no power from the month", "24:00", month_by_month(folder / "gefcom2014")),
        schedule_row("CNR: one farm, four models", "09:00", schedule_misses(folder / "cnr", "09:00", "2018-08")),
    ]
    return table(["", "gate (UTC)", "hours", "RMSE", "pinball loss", "coverage of 10 to 90%"], rows)


def curtailment(folder):
    rows = []
    for label, flags in (("with the wind", ()), ("as a meter", ("--speed-column", "none"))):
        scores = Scores([folder / "power.csv.gz"], ["light"], 24, "--farms", folder / "farms.csv", *flags)
        rows += [[f"{measure} {label}", *(f"{scores.each(measure, 'light-power', h)[0]:.1f}" for h in HORIZONS)] for measure in ("skill", "coverage")]
    return table(["steps ahead", *HORIZONS], rows)


def notices(folder):
    """By how many percent they lower the pinball loss 24 hours ahead, on the steps that they were known to limit by then."""
    with open(folder / "limits.csv", newline="") as file:
        limits = sorted((row["issued"], row["from"], row["to"], float(row["max_kw"] or "inf")) for row in csv.DictReader(file))
    with open(folder / "farms.csv", newline="") as file:
        capacity = float(next(csv.DictReader(file))["capacity_kw"])

    def is_limited(row):
        return next((most for issued, start, end, most in reversed(limits) if issued <= row["cutoff"] and start <= row["ds"] < end), capacity) < capacity

    def loss(*flags):
        out = SCRATCH / "power.csv"
        Scores([folder / "power.csv.gz"], ["light"], 48, "--farms", folder / "farms.csv", "--power-out", out, *flags)
        with open(out, newline="") as file:
            rows = [row for row in islice(csv.DictReader(file), 47, None, 48) if row["y"] and is_limited(row)]
        errors = ((level, float(row["y"]) - float(row[f"light-power-{end}-80"])) for row in rows for level, end in ((0.1, "lo"), (0.9, "hi")))
        return fmean(max(level * error, (level - 1) * error) for level, error in errors)

    return f"{100 * (1 - loss('--limits', folder / 'limits.csv') / loss()):.1f}"


def alert_windows(files, horizon, rules, *flags):
    """By rule, each scored window's id, probability, outcome, and its highest chance in one step if the rule is on gusts."""
    table_file, out, steps = (SCRATCH / name for name in ("rules.csv", "alerts.csv", "steps.csv"))
    table_file.write_text("rule,sensor_id,target,event,value,within,probability\n" + "".join(f"{name},,{rule},0.2\n" for name, rule in rules.items()))
    Scores(files, ["light"], horizon, "--alerts", table_file, "--alerts-out", out, "--out", steps, *flags)
    highest, windows = defaultdict(float), defaultdict(list)
    with open(steps, newline="") as file:
        for row in csv.DictReader(file):
            for name in rules:
                key = row["unique_id"], row["cutoff"], name
                highest[key] = max(highest[key], float(row.get(f"light-gust-above-{name}") or 0))
    with open(out, newline="") as file:
        for row in csv.DictReader(file):
            if row["happened"] and row["state"] != "unknown":
                windows[row["rule"]].append((row["unique_id"], float(row["probability"]), int(row["happened"]), highest[row["unique_id"], row["cutoff"], row["rule"]]))
    return windows


def alert_row(label, windows):
    by_id = defaultdict(list)
    for name, _, happened, _ in windows:
        by_id[name].append(happened)
    usual = sum(sum(outcomes) * (1 - fmean(outcomes)) for outcomes in by_id.values())
    own, of_step = (sum((window[place] - window[2]) ** 2 for window in windows) for place in (1, 3))
    means = [f"{100 * fmean(window[place] for window in windows):.2f}" for place in (1, 2)]
    return [label, *means, f"{100 * (1 - own / usual):.0f}", f"{own / of_step:.3f}" if any(window[3] for window in windows) else ""]


def alerts(data):
    rows, limits = [], ("10", "15", "20", "25")
    for label, horizon, window in (("Dutch delta", 6, "6h"), ("La Haute Borne", 12, "2h")):
        files = sorted((data / "networks" / NETWORKS[label]).glob("*.csv"))
        rules = {limit: f"gust,above,{limit},{window}" for limit in limits}
        found = alert_windows(files, horizon, rules, "--farms", data / "networks/farms.csv", "--thresholds", ",".join(limits))
        rows += [alert_row(f"{label}, a gust above {limit} m/s within {window}", found[limit]) for limit in limits if any(one[2] for one in found[limit])]
    folder = data / "dayahead/gefcom2014"
    rules = {event: f"power,{event},30%/3h,12h" for event in ("rises", "falls")}
    ramps = alert_windows([folder / "power.csv.gz"], 12, rules, "--weather", folder / "runs.csv.gz", "--weather-delay", "0h", "--capacity", GEFCOM_CAPACITY_KW)
    rows += [alert_row(f"GEFCom2014, power {event} by 30% in 3h, within 12h", ramps[event]) for event in rules]
    groups = [[window for event in rules for window in ramps[event] if int(min(4, 5 * window[1])) == fifth] for fifth in range(5)]
    reliability = [[label, *(f"{100 * fmean(window[place] for window in group):.1f}" for group in groups)] for label, place in (("mean probability", 1), ("it happened in", 2))]
    return "\n\n".join([
        table(["", "mean probability (%)", "it happened in (%)", "Brier skill over climatology (%)", "against the likeliest step"], rows),
        table(["The ramps, by probability (%)", *(f"{20 * fifth} to {20 * fifth + 20}" for fifth in range(5))], reliability),
    ])


def time_of(stamp):
    return datetime.fromisoformat(stamp.replace("Z", "+00:00"))


def fast_readings(path):
    _, *rows = [line.split(",") for line in path.read_text().splitlines()]
    means = SCRATCH / "means.csv"
    steps = [rows[i : i + 10] for i in range(0, len(rows), 10)]
    means.write_text("timestamp,wind_speed,wind_direction\n" + "".join(f"{s[0][0]},{fmean(float(r[1]) for r in s)},{s[5][2]}\n" for s in steps))
    runs = {"one-minute readings": path, "their ten-minute means": means}
    scored = {label: Scores([file], ["auto"], 1, "--step", "10m") for label, file in runs.items()}
    return table(["`auto` on", "one-step RMSE (m/s)", "skill"], [[label, f"{s.mean('rmse', 'auto', [1]):.3f}", f"{s.mean('skill', 'auto', [1]):.1f}"] for label, s in scored.items()])


def page(data, left_out):
    ten_minute, hourly = (sorted((data / "benchmark").glob(f"*-{step}.csv")) for step in ("10min", "1h"))
    buoys = [path for path in hourly if path.name.startswith("ndbc")]
    weeks = [week for path in ten_minute for week in slices(path, WEEK, 2)]
    months = slices(data / "other/meteireann-valentia-monthly.csv", 240, 4)
    # Ratios of the mean errors in each paper's tables.
    ren_2015 = {
        ("emd-svr", "svr"): (0.81, 0.6, 0.64),
        ("eemd-svr", "svr"): (0.67, 0.47, 0.54),
        ("ceemd-svr", "svr"): (0.79, 0.57, 0.61),
        ("ceemdan-svr", "svr"): (0.69, 0.47, 0.5),
        ("emd-ann", "ann"): (1.5, 1.6, 1.62),
        ("eemd-ann", "ann"): (0.98, 1.06, 1.07),
        ("ceemd-ann", "ann"): (1.29, 1.37, 1.31),
        ("ceemdan-ann", "ann"): (1.01, 0.96, 1.02),
    }
    ren_2014 = {
        ("emd-knn-m", "knn"): (0.9, 1.11, 0.83),
        ("emd-knn-p", "knn"): (1.03, 0.99, 0.65),
        ("knn", "persistence"): (1.93, 0.81, 0.98),
    }
    lssvm_minutes = {("emd-lssvm-ar", "emd-ar"): (0.55, 0.91), ("emd-lssvm-ar", "emd-lssvm"): (0.67, 0.80)}
    lssvm_hours = {("emd-lssvm-ar", "emd-ar"): (0.80, 0.88), ("emd-lssvm-ar", "emd-lssvm"): (0.84, 0.81)}
    hu_2013 = {("eemd-svm", "arima"): (0.70,), ("eemd-svm", "sarima"): (0.82,), ("eemd-svm", "svr"): (0.64,), ("eemd-svm", "emd-svr"): (0.77,)}
    return (Path(__file__).parent / "accuracy.template.md").read_text().format(
        benchmark=benchmark({"10 minutes": ten_minute, "hourly": hourly}),
        **weather(data / "weather"),
        tomorrow=tomorrow(data / "dayahead"),
        farms=farms(data / "networks", left_out),
        new_sensors=new_sensors(data, left_out),
        gaps=gaps(ten_minute + hourly),
        competition=competition(data / "gefcom2012"),
        curtailment=curtailment(data / "limits/sao-vicente"),
        notices=notices(data / "limits/hornsea"),
        alerts=alerts(data),
        fast_readings=fast_readings(data / "other/arm-sgp-e13-1min.csv"),
        ren_2015=compare(buoys, "rmse", at(1, 3, 5), ren_2015),
        ren_2014=compare(weeks, "rmse", at(1, 5, 9), ren_2014, "--stop", "rilling", "--sifts", 50),
        lssvm_minutes=compare(ten_minute, "mae", at(1, 6), lssvm_minutes),
        lssvm_hours=compare(hourly, "mae", at(1, 6), lssvm_hours),
        hu_2013=compare(months, "mae", {"1 to 12": range(1, 13)}, hu_2013),
    )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        SCRATCH = Path(folder)
        (ROOT / "docs/accuracy.md").write_text(page(*(Path(word).resolve() for word in sys.argv[1:])))

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.tables import binary as table_binary
from drivetrain_fatigue.files.tables import text as table_text
from drivetrain_fatigue.scada import Position, cleaning, read_site
from drivetrain_fatigue.scada.times import parse_time


def farm(count=500, start="2023-10-27", truths=(("T2", 8, 0.12), ("T10", 10, 0.16))):
    chance, frames = np.random.default_rng(1), []
    for name, mean, reference in truths:
        wind = chance.rayleigh(mean * np.sqrt(2 / np.pi), count)
        std = reference * (0.75 * wind + 5.6) * np.exp(0.2 * (chance.standard_normal(count) - 1.28155))
        time = pd.date_range(start, periods=count, freq="10min")
        frames.append(
            pd.DataFrame({"time": time, "turbine": name, "wind": wind.round(2), "wind_sd": std.round(2)})
        )
    return pd.concat(frames, ignore_index=True)


def read(frame, columns=None, day_first=None, encoding="utf-8", **csv):
    frame.to_csv("farm.csv", index=False, encoding=encoding, **csv)
    return read_site(Path("farm.csv"), columns, day_first=day_first)


def assert_clean(site, times=True):
    clean = farm()
    assert [turbine.name for turbine in site.turbines] == ["T2", "T10"]
    for turbine in site.turbines:
        rows = clean[clean.turbine == turbine.name]
        order = np.array if times else np.sort
        np.testing.assert_allclose(order(turbine.records.wind), order(rows.wind), rtol=1e-6)
        np.testing.assert_allclose(order(turbine.records.std), order(rows.wind_sd), rtol=1e-6)
        assert not times or (turbine.records.time == rows.time.to_numpy()).all()


def wide(pattern, wind="WindSpeed", std="WindSpeed_SD"):
    table = farm().rename(columns={"wind": wind, "wind_sd": std}).pivot(index="time", columns="turbine")
    table.columns = [pattern.format(signal=signal, turbine=turbine) for signal, turbine in table.columns]
    return table.reset_index()


def test_a_year_gives_the_known_site_back():
    farm(52_560).to_parquet("farm.parquet")
    site = read_site(Path("farm.parquet"))
    for turbine, mean, reference in zip(site.turbines, (8, 10), (0.12, 0.16), strict=True):
        assert (turbine.wind.mean, turbine.wind.shape) == pytest.approx((mean, 2), rel=0.01)
        assert turbine.turbulence.reference == pytest.approx(reference, rel=0.015)
        assert turbine.records.recorded_years == pytest.approx(365 / 365.25)
    assert site.warnings == ()


@pytest.mark.parametrize(("count", "warning"), [(500, "too short"), (79_000, "seasons unevenly")])
def test_records_that_do_not_stand_for_a_year(count, warning):
    farm(count).to_parquet("farm.parquet")
    assert warning in read_site(Path("farm.parquet")).warnings[0]


def test_formats_and_batches(monkeypatch):
    monkeypatch.setattr(table_text, "BLOCK_BYTES", 5000)
    monkeypatch.setattr(table_binary, "BATCH_CELLS", 1)
    farm().to_excel("farm.xlsx", index=False)
    farm().astype({"turbine": "category"}).set_index(["turbine", "time"]).to_parquet("farm.parquet")
    farm().pivot(index="time", columns="turbine").to_parquet("wide.parquet")
    for name in ("farm.xlsx", "farm.parquet", "wide.parquet"):
        assert_clean(read_site(Path(name)))
    shuffled = farm().sample(frac=1, random_state=1)
    assert_clean(read(shuffled, sep=";", decimal=",", encoding="utf-16", date_format="%d.%m.%Y %H:%M"))


@pytest.mark.parametrize(
    "spelling",
    [
        "%d/%m/%Y %H:%M",
        "%m/%d/%y %I:%M:%S %p",
        "%Y-%m-%dT%H:%M:%S.%fZ",
        "%d-%b-%Y %H:%M",
        "%a, %B %d, %Y %H:%M",
        "%Y%m%d%H%M",
        "%Y/%m/%d %H.%M",
    ],
)
def test_date_spellings(spelling):
    assert_clean(read(farm(), date_format=spelling))


@pytest.mark.parametrize("text", ["45292.5", "1704110400", "1704110400000", "2024-01-01 07:00-05:00"])
def test_numbers_and_offsets_as_time(text):
    assert parse_time(text) == pd.Timestamp("2024-01-01 12:00").timestamp()


def test_date_and_time_apart():
    frame = farm().assign(date=lambda f: f.time.dt.normalize(), time=lambda f: f.time.dt.time)
    frame.to_excel("farm.xlsx", index=False)
    assert_clean(read_site(Path("farm.xlsx")))
    assert_clean(read(frame))


def test_day_or_month_first():
    frame = farm(start="2023-03-01")
    with pytest.raises(InputError, match=r"line 2.*'01/03/2023 00:00' could have the day or the month"):
        read(frame, date_format="%d/%m/%Y %H:%M")
    told = read(frame, day_first=True, date_format="%d/%m/%Y %H:%M")
    shown_later = read(farm(start="2023-03-11"), date_format="%m/%d/%Y %H:%M")
    assert told.turbines[0].records.time[0] == np.datetime64("2023-03-01")
    assert shown_later.turbines[0].records.time[0] == np.datetime64("2023-03-11")


def test_the_hour_that_happens_twice_is_kept():
    local = farm().assign(time=lambda f: f.time.dt.tz_localize("UTC").dt.tz_convert("Europe/Berlin"))
    assert_clean(read(local))
    naive = local.assign(time=local.time.dt.tz_localize(None))
    assert naive.duplicated(["time", "turbine"]).sum() == 12
    assert_clean(read(naive), times=False)


@pytest.mark.parametrize("pattern", ["{turbine}_{signal}", "{signal} {turbine} [m/s]", "{turbine}.{signal}"])
def test_wide(pattern):
    assert_clean(read(wide(pattern).assign(T2_WindSpeed_Max=30, T2_Power_SD=3, T2_WindDirection=9)))


def test_mapping():
    alone = read(farm().head(500).assign(turbine=range(500)), {"turbine": ""})
    assert [turbine.name for turbine in alone.turbines] == ["farm"]
    assert_clean(
        read(wide("{signal}{turbine}", "v", "vs"), {"wind": "v{turbine}", "wind_std": "vs{turbine}"})
    )
    frame = farm().set_axis(["a", "b", "c", "d"], axis=1)
    assert_clean(read(frame, {"time": "a", "turbine": "B", "wind": "c", "wind_std": "d"}))


@pytest.mark.parametrize(
    "names",
    [
        ("Date_time", "Wind_turbine_name", "Ws_avg", "Ws_std"),
        ("Date and time", "WTG", "Wind speed (m/s)", "Wind speed, Standard deviation (m/s)"),
        ("PCTimeStamp", "Turbine_ID", "Amb_WindSpeed_Avg", "Amb_WindSpeed_Std"),
        ("TIMESTAMP", "UNIT", "WIND SPEED (AVG)", "WIND SPEED (STD)"),
    ],
)
def test_usual_names(names):
    assert_clean(read(farm().set_axis(names, axis=1)))


def test_units_and_intensity():
    frame = farm()
    assert_clean(
        read(
            frame.assign(wind=frame.wind * 3.6, wind_sd=frame.wind_sd * 3.6).rename(
                columns={"wind": "wind [km/h]"}
            )
        )
    )
    for factor in (1, 100):
        assert_clean(read(frame.assign(TI=factor * frame.wind_sd / frame.wind).drop(columns="wind_sd")))


def test_what_is_dropped_and_why():
    bad = farm(15, "2023-12-05", [("T2", 8, 0.1)])
    bad.loc[:3, "wind"] = [-999, 9999, np.nan, np.inf]
    bad.loc[4, "time"] = pd.NaT
    bad.loc[5, "time"] = bad.time[6]
    bad.loc[7:12, ["wind", "wind_sd"]] = (7.5, 1.1)
    bad.loc[13:, "turbine"] = ["T3", ""]
    site = read(pd.concat([bad, farm(), farm().head(9)]))
    assert_clean(site)
    assert site.dropped["T10"] == {}
    assert site.dropped["T2"] == {
        cleaning.OUT_OF_RANGE: 3,
        cleaning.EMPTY: 1,
        cleaning.NO_TIME_STAMP: 1,
        cleaning.CONFLICT: 2,
        cleaning.FROZEN: 6,
        cleaning.DUPLICATE: 9,
    }
    assert "name no turbine" in site.warnings[0]
    assert any(warning.startswith("T3: left out") for warning in site.warnings)


def test_positions_and_other_intervals():
    frame = farm().assign(Latitude=54.6, Longitude=-1.1)
    site = read(frame.assign(time=frame.time[0] + 6 * (frame.time - frame.time[0])))
    assert site.turbines[0].position == Position(-1.1, 54.6, degrees=True)
    assert site.turbines[0].records.seconds == 3600
    assert "60 minutes apart" in site.warnings[0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda f: f.drop(columns="wind"), "no column for 'wind'"),
        (lambda f: f.drop(columns="wind_sd"), "no column for 'wind_std'"),
        (lambda f: f.drop(columns="time"), "no column for 'time'"),
        (lambda f: f.drop(columns="turbine"), "map 'turbine'"),
        (lambda f: f.assign(WindSpeed=1), "both 'wind' and 'WindSpeed'"),
        (lambda f: f.rename(columns={"wind": "wind [Bft]"}), "'Bft' is not a known unit"),
        (lambda f: f.assign(time="soon"), "line 2, column 'time': 'soon' is not a date"),
        (lambda f: f.assign(wind=-999), r"Dropped: 1,000 \(impossible"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(InputError, match=message):
        read(change(farm()))


def summary(text):
    Path("site.csv").write_text(text)
    return read_site(Path("site.csv"))


def test_a_table_of_turbines():
    first, second = summary(
        "Turbine;Mean wind [m/s];Iref [%];k;x;y\nB;7,1;14;;;\nA;8,5;12;2,3;0;450\n"
    ).turbines
    assert (first.wind.mean, first.wind.shape, first.turbulence.reference) == (8.5, 2.3, 0.12)
    assert (first.position, first.records) == (Position(0, 450), None)
    assert (second.wind.shape, second.position) == (2, None)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,8,0.1\nA,9,0.1", "line 3.*stands twice"),
        ("A,8,0.1\nB,-999,0.1", "'-999'"),
        ("A,8,0.1\nB,8,", "'ti'"),
    ],
)
def test_bad_tables_of_turbines(rows, message):
    with pytest.raises(InputError, match=message):
        summary(f"turbine,v_ave,ti\n{rows}\n")


@pytest.mark.parametrize(("name", "count"), [("Homer_July2023", 2), ("Marge_20200227_20200229", 9)])
def test_real_records(shared, name, count):
    path = shared / "data" / "scada" / f"{name}.parquet"
    site, frame = read_site(path), pd.read_parquet(path).reset_index()
    assert len(site.turbines) == count
    for turbine in site.turbines:
        wind = frame.WindSpeedMean[frame.TurbineName == turbine.name]
        assert len(turbine.records) + sum(site.dropped[turbine.name].values()) == len(wind)
        assert turbine.wind.mean == pytest.approx(wind.mean(), rel=0.005)
        assert 0.05 < turbine.turbulence.reference < 0.2
    assert "too short" in site.warnings[-1]

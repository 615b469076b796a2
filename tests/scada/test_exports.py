"""Records as portals and loggers export them."""

import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from drivetrain_fatigue.errors import InputError
from drivetrain_fatigue.files.tables import text as table_text
from drivetrain_fatigue.scada import gather, read_site
from tests.scada.test_read_site import assert_clean, farm, read, wide

DATA = Path(__file__).parent / "data"
BOTH = {"T1": 8.29, "T2": 5.29}


def codes(site):
    return {warning.code for warning in site.warnings} - {"records_short"}


def sizes(site):
    return {turbine.name: len(turbine.records) for turbine in site.turbines}


def one(start="2021-01-01", count=500, mean=8):
    return farm(count, start, [("", mean, 0.12)]).drop(columns="turbine")


def write(name, frame, above="", **csv):
    path = Path("farm", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(above + frame.to_csv(index=False, lineterminator="\n", **csv), encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("sources", "means"),
    [
        ("greenbyte/turbine.csv", {"Example 1": 8.29}),
        ("vestas_index/farm.csv", {"WTG01": 8.29, "WTG02": 5.29}),
        ("pooled_turbines/farm.csv", {"1": 8.29, "2": 5.29}),
        ("many_files/farm", BOTH),
        ("many_files/**/T*.csv", BOTH),
        ("many_files/farm/T2_2021.csv many_files/farm/T1_2021.csv", BOTH),
        ("many_files many_files/farm/T1_2021.csv", BOTH),
    ],
)
def test_samples(sources, means):
    site = read_site([DATA / name for name in sources.split()])
    assert {turbine.name: turbine.wind.mean for turbine in site.turbines} == pytest.approx(means, abs=0.005)
    assert set(sizes(site).values()) == {60}
    assert not codes(site)


@pytest.mark.parametrize(
    "header",
    [
        '# Export, by a portal\n#\n# Date and time,Wind speed (m/s),"Wind speed, Standard deviation (m/s)"',
        "% Time,Wind speed,Wind speed std\n% -,m/s,m/s",
        '"TOA5","farm","CR1000","1","Std.32","CPU:a.CR1","1","Ten"\n"TIMESTAMP","WS_Avg","WS_Std"\n'
        '"TS","meters/second","meters/second"\n"","Avg","Std"',
        '"TOA5","farm","CR1000"\n"TIMESTAMP","WS","WS"\n"TS","m/s","m/s"\n"","Avg","Std"',
        "Timestamp,Wind speed,Wind speed\n,Avg,StdDev\n,m/s,m/s",
        "Timestamp,Wind speed,Wind speed\n,m/s,m/s\n,Avg,StdDev",
        "Ten-minute values\nTimestamp,Wind speed [m/s],\n,Mean,SD",
        "Timestamp,WindSpeed_Avg,WindSpeed_Std\n,m/s,m/s\n,Avg,Std",
        "Time (UTC+1),Ambient WindSpeed Avg. (183),Ambient WindSpeed StdDev (184)",
        "Time,Wind speed (nacelle) [m/s],Wind speed (nacelle) (std) [m/s]",
        "Time,Wind speed (10 min avg),Wind speed (10 min std)",
        'Time,"Wind speed (avg, m/s)","Wind speed (std, m/s)"',
        "Time,Wind speed [m/s] (avg),Wind speed [m/s] (std)",
        "Time,Wind speed (80 m),Wind speed std (80 m)",
        "Time,Wind speed [Ch 1],Wind speed std [Ch 2]",
    ],
)
def test_headers_of_one_turbine(header):
    (turbine,) = read_site(write("farm.csv", one(), header + "\n", header=False)).turbines
    assert turbine.name == "farm"
    np.testing.assert_allclose(
        [turbine.records.wind, turbine.records.std], one().T[1:].astype(float), rtol=1e-6
    )


@pytest.mark.parametrize(
    "header",
    [
        "Time,T2,,T10,\n,Wind speed,Wind speed std,Wind speed,Wind speed std\n,m/s,m/s,m/s,m/s",
        ",T2,T2,T10,T10\n,WindSpeed,WindSpeed,WindSpeed,WindSpeed\n,mean,std,mean,std\nTimestamp,,,,",
        "Time,Wind speed (T2),Wind speed std (T2),Wind speed (T10),Wind speed std (T10)",
        "Time,[T2] Wind speed (m/s),[T2] Wind speed std (m/s),[T10] Wind speed (m/s),[T10] Wind speed std (m/s)",
        "Time,WindSpeed_T2_Avg,WindSpeed_T2_Std,WindSpeed_T10_Avg,WindSpeed_T10_Std",
        "Time,T2 Wind [m/s] (1),T2 Wind SD [m/s] (2),T10 Wind [m/s] (3),T10 Wind SD [m/s] (4)",
    ],
)
def test_headers_of_several(header):
    frame = wide("{turbine}{signal}", "w", "s")[["time", "T2w", "T2s", "T10w", "T10s"]]
    assert_clean(read_site(write("farm.csv", frame, header + "\n", header=False)))


def test_levels_as_pandas_writes_them():
    levels = farm().pivot(index="time", columns="turbine")
    levels.to_csv("farm.csv")
    levels.swaplevel(axis=1).sort_index(axis=1).to_excel("farm.xlsx")
    assert_clean(read_site("farm.csv"))
    assert_clean(read_site("farm.xlsx"))


def test_a_unit_beside_other_brackets_still_counts():
    frame = one().assign(wind=lambda f: f.wind * 3.6, wind_sd=lambda f: f.wind_sd * 3.6)
    site = read(frame.set_axis(["Time", "Wind [km/h] (1)", "Wind std (km/h) (2)"], axis=1))
    np.testing.assert_allclose(site.turbines[0].records.std, one().wind_sd, rtol=1e-6)
    for unit in ("Bft", "cm/s", "Beaufort"):
        with pytest.raises(InputError, match=f"'{unit}' is not a known unit"):
            read(frame.set_axis(["Time", f"Wind [{unit}]", f"Wind std [{unit}]"], axis=1))


def test_a_farms_mean_hides_no_turbines_and_heights_are_named():
    assert_clean(read(wide("{turbine}_{signal}").assign(WindSpeed=9.0)))
    mast = wide("{signal} {turbine}").rename(
        columns=lambda name: name.replace("T2", "60m").replace("T10", "80m")
    )
    assert codes(read(mast)) == {"heights_as_turbines"}


@pytest.mark.parametrize("seconds", [0, 3, 300])
@pytest.mark.parametrize("order", ["turbine", "time"])
@pytest.mark.parametrize("name", ["Mühle", "status", "id"])
def test_the_turbines_column_is_found_by_what_it_holds(name, order, seconds, monkeypatch):
    monkeypatch.setattr(table_text, "BLOCK_BYTES", 9000)
    frame, chance = farm(), np.random.default_rng(2)
    frame.loc[frame.turbine == "T10", "time"] += pd.Timedelta(seconds=seconds)
    frame = frame.sort_values(order, kind="stable")
    frame.insert(0, "No", range(len(frame)))
    frame.insert(0, "Name", "Hill farm")
    frame.insert(0, "P", chance.integers(0, 2000, len(frame)))
    frame.insert(0, "S", chance.integers(0, 2, len(frame)))
    frame[name] = frame.pop("turbine").str[1:]
    site = read(frame)
    assert sizes(site) == {"2": 500, "10": 500}
    assert (site.columns["turbine"], codes(site)) == (name, {"turbine_column_found"})


def test_in_a_large_binary_table_too(monkeypatch):
    monkeypatch.setattr(gather, "_EVIDENCE_ROWS", 400)
    frame = farm().rename(columns={"turbine": "Q"})
    frame.to_parquet("farm.parquet")
    frame.to_excel("farm.xlsx", index=False)
    assert_clean(read_site("farm.parquet"))
    assert_clean(read_site("farm.xlsx"))


def test_turbines_that_cannot_be_told_apart_are_refused():
    frame = farm()
    frame.loc[frame.turbine == "T10", "time"] += pd.Timedelta(seconds=3)
    with pytest.raises(InputError, match=r"several records in each ten minutes.*map 'turbine'"):
        read(frame.drop(columns="turbine"))


@pytest.mark.parametrize(
    ("name", "labels", "warned"),
    [
        ("id", np.arange(6000), False),
        ("Unit", np.arange(6000) % 1000, False),
        ("ID", np.arange(6000) // 144, True),
        ("StationStatus", np.arange(6000) // 3000, False),
        ("Month", np.arange(6000) // 3000, False),
        ("Name", np.where(np.arange(6000) % 7, "Running", "Stopped"), False),
        ("Q", np.arange(6000) // 3000, True),
    ],
)
def test_one_turbine_is_never_split(name, labels, warned):
    site = read(one(count=6000).assign(**{name: labels}))
    assert sizes(site) == {"farm": 6000}
    assert codes(site) == ({"turbines_maybe_pooled"} if warned else set())


def test_minute_records_and_copies_are_one_turbine():
    frame = one(count=3000).assign(time=pd.date_range("2021", periods=3000, freq="min"))
    assert sizes(read(frame.assign(minute=frame.time.dt.minute))) == {"farm": 3000}
    assert sizes(read(pd.concat([one().assign(Q=1), one().assign(Q=2)]))) == {"farm": 500}


@pytest.mark.parametrize(
    ("name", "labels"), [("PlantNo", ("1", "2")), ("Q", ("WTG1", "WTG2")), ("Name", "AB")]
)
def test_turbines_of_different_periods(name, labels):
    parts = [
        one(start).assign(**{name: label}) for start, label in zip(("2021", "2022"), labels, strict=True)
    ]
    assert sizes(read(pd.concat(parts))) == dict.fromkeys(labels, 500)


def test_spellings_of_one_name_are_joined_unless_their_records_clash():
    site = read(pd.concat([one("2021", 600).assign(WTG="T01"), one("2022").assign(WTG="t1")]))
    assert (sizes(site), codes(site)) == ({"T01": 1100}, {"turbine_spellings_joined"})
    assert len(read(pd.concat([one().assign(WTG="T01"), one(mean=6).assign(WTG="t1")])).turbines) == 2


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("T{turbine}_{year}.csv", ("T1", "T2")),
        ("{year}/scada-WTG0{turbine}.csv", ("WTG01", "WTG02")),
        ("Turbine {turbine}/{year}01.txt", ("Turbine 1", "Turbine 2")),
        ("Hill_{turbine}_{year}-01-01_-_{year}-02-01.csv", ("Hill_1", "Hill_2")),
        ("200{turbine} Jan {year}.csv", ("2001", "2002")),
        ("A0{turbine}_export{count}.csv", ("A01", "A02")),
        ("T{turbine}_20240{count}05_1015.csv", ("T1", "T2")),
    ],
)
def test_files_name_their_turbines(pattern, names):
    for turbine in (1, 2):
        for count, year in enumerate((2021, 2022), 1):
            write(pattern.format(turbine=turbine, year=year, count=count), one(str(year), mean=6 + turbine))
    site = read_site("farm")
    assert (sizes(site), codes(site)) == (dict.fromkeys(names, 1000), set())
    assert site.turbines[0].wind.mean < site.turbines[1].wind.mean


@pytest.mark.parametrize(
    ("names", "starts", "count", "warned"),
    [
        ("2021 2022", "2021 2022", 1, None),
        ("turbine_2021 turbine_2022", "2021 2022", 1, None),
        ("T1 T2", "2021 2022", 2, None),
        ("north south", "2021 2021", 2, None),
        ("farm_01 farm_02", "2021 2021", 2, None),
        ("east_T1 west_T1", "2021 2021", 2, None),
        ("export_1 export_2", "2021 2022", 1, "files_joined"),
        ("first second", "2021-01-01 2021-01-05", 1, "files_joined"),
        ("north south", "2021 2022", 2, "files_kept_apart"),
    ],
)
def test_which_files_continue_one_another(names, starts, count, warned):
    for name, start in zip(names.split(), starts.split(), strict=True):
        write(f"{name}.csv", one(start))
    site = read_site("farm")
    assert (len(site.turbines), codes(site)) == (count, {warned} - {None})


def test_the_user_can_say_what_files_stand_for():
    write("north_a.csv", one("2021"))
    write("south_b.csv", one("2022"))
    assert sizes(read_site("farm", {"turbine": ""})) == {"farm": 1000}
    assert sizes(read_site("farm", {"turbine": "*_{turbine}"})) == {"a": 500, "b": 500}
    with pytest.raises(InputError, match=r"north_a\.csv does not fit 'WTG\{turbine\}'"):
        read_site("farm", {"turbine": "WTG{turbine}"})


def test_a_portals_folder():
    for number, (turbine, year) in enumerate([(1, "2021"), (1, "2022"), (2, "2021")]):
        write(f"Data_{number}.csv", one(year), f"# Turbine: Hill {turbine}\n# Turbine type: V90\n# ")
    Path("farm/Status.csv").write_text("Timestamp start,Status,Code\n2021-01-01 00:05,Stop,111\n")
    Path("farm/empty.csv").write_text("time,wind,wind_sd\n")
    Path("farm/turbines.csv").write_text("name,V_ave,I_ref\nA,8,0.1\n")
    Path("farm/.hidden.csv").write_bytes(b"\0")
    with zipfile.ZipFile("farm/2023.zip", "w") as archive:
        archive.writestr("Data.csv", "")
    site = read_site("farm")
    assert (sizes(site), len(site.files)) == ({"Hill 1": 1000, "Hill 2": 500}, 3)
    assert site.warnings[0].endswith(": 2023.zip, Status.csv, empty.csv, turbines.csv.")
    with pytest.raises(InputError, match=r"Status\.csv has no column for 'wind'"):
        read_site(["farm/Data_0.csv", "farm/Status.csv"])
    with Path("farm/Data_2.csv").open("a") as file:
        file.write("2021-02-01 00:00:00,oops,1\n")
    with pytest.raises(InputError, match=r"Data_2\.csv, line 504, column 'wind': 'oops'"):
        read_site("farm")


def test_a_name_that_files_of_the_same_time_share_is_no_turbines():
    for name, mean in (("north", 7), ("south", 9)):
        write(f"{name}.csv", one(mean=mean).assign(Name="Hill farm"))
    assert sizes(read_site("farm")) == {"north": 500, "south": 500}


def test_files_may_differ_in_kind_layout_and_unit_and_overlap():
    frame = farm()
    early, late = frame[frame.time <= "2023-10-28"], frame[frame.time >= "2023-10-28"]
    write(
        "a.csv",
        early.assign(wind=early.wind * 3.6).rename(columns={"wind": "wind [km/h]", "wind_sd": "sd [m/s]"}),
    )
    late[late.time > "2023-10-28"].pivot(index="time", columns="turbine").to_parquet("farm/b.parquet")
    write("c.csv", late.iloc[1:9, ::-1], sep=";", decimal=",")
    site = read_site("farm")
    assert_clean(site)
    assert site.dropped["T2"] == {"duplicate": 8}


def test_one_file_settles_the_order_of_dates_for_all():
    write("T1_a.csv", one("2021-03-01"), date_format="%d/%m/%Y %H:%M")
    write("T1_b.csv", one("2021-03-20"), date_format="%d/%m/%Y %H:%M")
    assert read_site("farm").turbines[0].records.time[0] == np.datetime64("2021-03-01")


@pytest.mark.parametrize(
    ("source", "message"),
    [("none.csv", "does not exist"), ("farm/*.xlsx", "matches no file"), ("farm", "holds no tables")],
)
def test_nothing_to_read(source, message):
    Path("farm").mkdir()
    with pytest.raises(InputError, match=message):
        read_site(source)

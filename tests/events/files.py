"""Made-up files in the agency's form."""

from xml.sax.saxutils import escape

NOT_RECEIVED = "<Condition>震度５弱以上未入電</Condition>"


def _city(name, value):
    body = value if "<" in value else f"<MaxInt>{value}</MaxInt>"
    return f"<City><Name>{name}</Name>{body}</City>"


def _prefecture(name, cities):
    listed = "".join(map(_city, cities, cities.values()))
    return f"<Pref><Name>{name}</Name><Area>{listed}</Area></Pref>"


def telegram(prefectures, status="通常", kind="発表", serial=1, minute=15, epicentre="架空沖"):
    observed = "".join(map(_prefecture, prefectures, prefectures.values()))
    body = f"""<Earthquake><OriginTime>2024-05-01T12:10:00+09:00</OriginTime>
        <Hypocenter><Area><Name>{escape(epicentre)}</Name></Area></Hypocenter></Earthquake>
        <Intensity><Observation>{observed}</Observation></Intensity>"""
    return f"""<?xml version="1.0" encoding="UTF-8"?>
        <Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
        <Control><Title>震源・震度に関する情報</Title>
        <DateTime>2024-05-01T03:{minute}:00Z</DateTime><Status>{status}</Status></Control>
        <Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
        <EventID>20240501121000</EventID><InfoType>{kind}</InfoType><Serial>{serial}</Serial></Head>
        <Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/seismology1/">
        {"<Text>取り消します。</Text>" if kind == "取消" else body}</Body></Report>""".encode()


def rain(*rows):
    return "\n".join(["\ufeffkjName,lat,lon,precipitation24h", *rows]).encode()

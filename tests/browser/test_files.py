import io

import openpyxl

from support.browser import PHONE
from support.server import ADMIN, LiveAuction


async def download(who, name):
    async with who.page.expect_download() as started:
        await who.click(name)
    return (await (await started.value).path()).read_bytes()


async def upload(who, label, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    await who.page.get_by_label(label).set_input_files(file)


async def test_auctioneer_clears_a_table_and_saves_its_report(server, person, root):
    who = await person()
    await who.page.goto(f"{server.url}/#/admin/{ADMIN}")
    await who.page.get_by_role("link", name="Clear a table of bids").click()
    await upload(who, "Upload bids", "doubt.csv", b"bidder;items;amount\nx;A;1,250")
    await who.sees("may be 1250 or 1.250")
    assert "422" in who.errors.pop()
    await who.page.get_by_label("--decimal").select_option("point")
    await who.inspect("table-doubt")
    await who.click("Read it again")
    await who.sees("1 bid from 1 bidder")

    for label, name in (("bids", "harbour-bids.xlsx"), ("items", "harbour-items.csv")):
        await upload(who, f"Upload {label}", name, (root / "examples" / name).read_bytes())
    await who.sees("13 bids from 4 bidders")
    await who.sees("7 items")
    await who.page.get_by_label("Payment").select_option("core")
    await who.click("Find the winners")
    await who.sees("224,500.75")
    await who.inspect("table-result")
    report = await download(who, "Report")
    await who.page.goto("about:blank")
    await who.page.set_content(report.decode())
    await who.sees("Outbid: it overlaps the winning")
    await who.inspect("report")


async def test_bidder_fills_in_the_template_and_uploads_it(server, person):
    auction = await LiveAuction.create(server, format="sealed")
    await auction.auctioneer.post("/start")
    who = await person(PHONE)
    await who.page.goto(f"{server.url}/#/enter/{auction.id}/{auction.bidders[0].token}")
    await who.page.get_by_text("Use a spreadsheet").click()
    book = openpyxl.load_workbook(io.BytesIO(await download(who, "Download template")))
    book["bids"].append(["B + A", 0.1 + 0.2, 1])
    book.save(file := io.BytesIO())
    await upload(who, "Upload a sheet", "sheet.xlsx", file.getvalue())
    await who.sees("A + B")
    await who.inspect("sheet-upload")
    await who.submit()
    (line,) = (await auction.bidders[0].get())["you"]["sheet"]
    assert (line["items"], line["amount"], line["priority"]) == (["A", "B"], "0.30", 1)

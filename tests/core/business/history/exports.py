"""One made-up firm's sales, written out in the layouts of tills, shops and booking systems."""

import numpy as np
import pandas as pd

DAYS = pd.date_range("2025-03-03", periods=42)
_random = np.random.default_rng(1)
PER_DAY = _random.poisson(12, len(DAYS))


def _sales():
    day = DAYS.repeat(PER_DAY)
    at = day + pd.to_timedelta(_random.integers(9 * 3600, 17 * 3600, len(day)), "s")
    sales = pd.DataFrame({"at": at.sort_values(), "day": day, "n": np.arange(len(day))})
    sales["of_day"] = sales.groupby("day").cumcount() + 1
    sales["code"] = [f"{code:x}Zq7" for code in _random.integers(2**40, 2**50, len(day))]
    sales["who"] = [
        f"Client {chr(65 + n % 26)}{chr(97 + n // 26)}" for n in _random.integers(0, 300, len(day))
    ]
    sales["party"] = _random.integers(1, 7, len(day))
    sales["off"] = _random.random(len(day)) < 0.15
    sales["booked"] = sales["at"] - pd.to_timedelta(_random.integers(0, 3 * 86_400, len(day)), "s")
    lines = sales.loc[sales.index.repeat(_random.integers(1, 4, len(day)))].reset_index(drop=True)
    item = _random.integers(0, 4, len(lines))
    lines["item"] = np.array(["Tart", "Bun", "Soup", "Tea"])[item]
    lines["unit"], lines["qty"] = (
        np.array([4.5, 2, 6, 2.5])[item],
        _random.integers(1, 4, len(item)),
    )
    lines["sum"] = lines["unit"] * lines["qty"]
    lines["first"] = ~lines["n"].duplicated()
    lines["total"] = lines.groupby("n")["sum"].transform("sum")
    return lines[lines["first"]].reset_index(drop=True), lines


S, L = _sales()


def table(headings, *columns):
    return pd.DataFrame(dict(zip(headings.split(","), columns, strict=True)))


def on(column, spelling="%Y-%m-%d"):
    return column.dt.strftime(spelling)


def once(column):
    return pd.Series(column, L.index).astype(object).where(L["first"], "")


def dollars(column):
    return column.map("${:.2f}".format)


def either(rows, if_off, if_not):
    return np.where(rows["off"], if_off, if_not)


def with_refunds(sales, **changes):
    """Some of the sales again, two days later."""
    later = (pd.to_datetime(sales["Date"]) + pd.Timedelta(days=2)).dt.strftime("%Y-%m-%d")
    return pd.concat([sales.assign(Date=later, **changes)[10:200:25], sales])[::-1]


# fmt: off
TILLS = {
    "Square transactions": with_refunds(table(
        "Date,Time,Time Zone,Gross Sales,Discounts,Net Sales,Tax,Tip,Partial Refunds,"
        "Total Collected,Source,Fees,Net Total,Transaction ID,Payment ID,PAN Suffix,Staff ID,"
        "Description,Event Type,Location,Customer ID,Deposit ID,Deposit Date,Refund Reason,"
        "Transaction Status,Order Reference ID",
        on(S["at"]), on(S["at"], "%X"), "Eastern Time (US & Canada)", dollars(S.total + 1),
        "-$1.00", dollars(S.total), "$0.50", "$0.00", "$0.00", dollars(S.total + 0.5),
        "Point of Sale", "-$0.30", dollars(S.total + 0.2), S.code, "P" + S.code, 1000 + S.n * 7,
        "s1", S["item"], "Payment", "Main St", "", "D" + on(S.day, "%j"),
        on(S.day + pd.Timedelta(days=1)), "", "Complete", "",
    ), **{"Net Sales": "-$4.50", "Event Type": "Refund"}),
    "Square items": with_refunds(table(
        "Date,Time,Time Zone,Category,Item,Qty,Price Point Name,SKU,Gross Sales,Discounts,"
        "Net Sales,Tax,Transaction ID,Payment ID,Event Type,Location,Unit,Count",
        on(L["at"]), on(L["at"], "%X"), "London", "Food", L["item"], L.qty, "Regular", "",
        dollars(L["sum"]), "$0.00", dollars(L["sum"]), "$0.10", L.code, "P" + L.code, "Payment",
        "Main St", "ea", L.qty,
    ), **{"Net Sales": "-$4.50", "Event Type": "Refund", "Transaction ID": "R1x"}),
    "Shopify": table(
        "Name,Email,Financial Status,Paid at,Fulfillment Status,Fulfilled at,Accepts Marketing,"
        "Currency,Subtotal,Shipping,Total,Created at,Lineitem quantity,Lineitem name,"
        "Lineitem price,Lineitem fulfillment status,Billing Name,Shipping City,Cancelled at,"
        "Refunded Amount,Id,Receipt Number",
        "#" + (1001 + L.n).astype(str), L.who + "@example.com",
        once(np.where(L.n % 9, "paid", "partially_refunded")),
        once(on(L["at"] + pd.Timedelta(days=1), "%F %X -0400")),
        once(np.where(L.n % 5, "fulfilled", "unfulfilled")), "", once("no"), once("USD"),
        once(L.total), once(3), once(L.total + 3), on(L["at"], "%F %X -0400"), L.qty, L["item"],
        L.unit, "pending", once(L.who), once(np.where(L.n % 2, "Leeds", "York")), "", once(0),
        once(6118240321793 + 977 * L.n), "",
    ).sort_values("Name", ascending=False, kind="stable"),
    "Shopify, dated once": table(
        "Name,Financial Status,Total,Created at,Lineitem quantity,Lineitem name,Lineitem price",
        "#AA" + (1001 + L.n).astype(str), once("paid"), once(L.total), once(on(L["at"], "%F %X")),
        L.qty, L["item"], L.unit,
    ),
    "Toast items": table(
        "Location,Order Id,Order #,Sent Date,Order Date,Check Id,Server,Table,Service,"
        "Item Selection Id,Item Id,Menu Item,Gross Price,Discount,Net Price,Qty,Tax,Void?,Deferred",
        "Bistro", 1300000015734303122 + 3 * L.n, L.of_day, on(L["at"], "%m/%d/%y %I:%M %p"),
        on(L["at"], "%m/%d/%y %I:%M %p"), 5000 + 2 * L.n + L.index % 2, "Ana", L.party, "Lunch",
        9000 + L.index, 400 + L.qty, L["item"], L["sum"], 0, L["sum"], L.qty, 0.2, "false", "false",
    ),
    "Toast orders": table(
        "Location,Order Id,Order #,Checks,Opened,# of Guests,Server,Table,Revenue Center,Service,"
        "Discount Amount,Amount,Tax,Tip,Total,Voided,Paid,Closed,Duration (Opened to Paid)",
        "Bistro", 900000 + 13 * S.n, S.of_day, S.of_day, on(S["at"], "%m/%d/%y %I:%M %p"), S.party,
        "Ana", S.party, "Dining Room", "Lunch", 0, S.total, 1, 2, S.total + 3, False,
        on(S["at"] + pd.Timedelta(hours=9), "%m/%d/%y %I:%M %p"),
        on(S["at"] + pd.Timedelta(hours=9), "%m/%d/%y %I:%M %p"), "00:45:10",
    ),
    "a French bakery": table(
        ",date,time,ticket_number,article,Quantity,unit_price",
        L.index, on(L["at"]), on(L["at"], "%H:%M"), 150040.0 + L.n, L["item"], 1.0 * L.qty,
        L.unit.map(lambda price: f"{price:.2f} €".replace(".", ",")),
    ),
    "numbers that start again each day": table(
        "Date,Receipt,Product,Line total", on(L.day, "%d/%m/%Y"), L.of_day, L["item"], L["sum"]
    ),
    "the order's total on each line": table(
        "Order Number,Order Status,Order Date,Order Total Amount,Item Name,Quantity",
        700 + 3 * L.n, "Processing", on(L["at"], "%F %H:%M"), L.total, L["item"], L.qty,
    ),
    "lines in any order": table(
        "InvoiceNo,StockCode,Quantity,InvoiceDate,UnitPrice,CustomerID",
        536365 + L.n, 85000 + L.qty, L.qty, on(L["at"], "%m/%d/%Y %H:%M"), L.unit, 17000 + L.party,
    ).sample(frac=1, random_state=0),
    "the number written once": table(
        "Date,Order ID,Item,Amount", once(on(L.day)), once(100 + L.n), L["item"], L["sum"]
    ),
    "a number under an unknown heading": table(
        "Datum,Vorgang,Artikel,Betrag", on(L.day, "%d.%m.%Y"), 88000 + L.n, L["item"], L["sum"]
    ),
    "numbers with a thousands separator": table(
        "Row,Date,Ticket no,Amount", L.index, on(L.day), (15000 + L.n).map("{:,}".format), L["sum"]
    ),
    "numbers with dashes": table(
        "Invoice ID,Unit price,Quantity,Total,Date,Time",
        "750-67-" + (1900 + S.n).astype(str), S.unit, S.qty, S.total, on(S.day), on(S["at"], "%R"),
    ),
    "numbers under a heading like a count's": table(
        "Date,Tickets,Item,Price (Net)", on(L.day), 5000 + L.n, L["item"], L["sum"]
    ),
    "days as serial numbers": table(
        "Date,Time,Ticket,Amount",
        (L.day - pd.Timestamp("1899-12-30")).dt.days, on(L["at"], "%R"), L.n, L["sum"],
    ),
    "no number at all": table(
        "date,datetime,cash_type,money,coffee_name",
        on(S.day), on(S["at"], "%F %X.%f"), "card", S.total, S["item"],
    ),
}
BOOKINGS = {
    "Acuity": table(
        "Start Time,End Time,First Name,Phone,Type,Calendar,Appointment Price,Paid?,"
        "Amount Paid Online,Date Scheduled,Canceled,Appointment ID",
        on(S["at"], "%B %d, %Y %I:00 %p"), on(S["at"], "%B %d, %Y %I:30 %p"), S.who,
        7700900000 + S.n, "Facial", "Maya", S.total, np.where(S.n % 2, "yes", "no"), 0,
        on(S.booked), either(S, "canceled", ""), 1000 + 17 * S.n,
    ),
    "Calendly": table(
        "User Name,Invitee Name,Event Type Name,Start Date & Time,End Date & Time,"
        "Event Created Date & Time,Canceled,Cancellation reason,Marked as No-Show",
        "Maya", S.who, "Consultation", on(S["at"], "%F %I:00 %p"), on(S["at"], "%F %I:30 %p"),
        on(S.booked, "%F %I:%M %p"), S.off & (S.n % 2 == 0), "",
        np.where(S.off & (S.n % 2 == 1), "Yes", "No"),
    ),
    "Fresha": table(
        "Appt. ref.,Client,Team member,Status,Created date,Scheduled date,Cancelled date,Service,"
        "Duration (mins),Net sales",
        "#" + L.code, L.who, "Maya", either(L, "No Show", np.where(L.n % 3, "Completed", "New")),
        on(L.booked, "%d %b %Y, %I:%M%p"), on(L["at"], "%d %b %Y, %I:00%p"), "", L["item"], 30,
        L["sum"],
    ),
    "Booking.com": table(
        "Book number,Booked by,Guest name(s),Check-in,Check-out,Booked on,Status,Rooms,People,"
        "Price,Commission %,Payment status",
        4012345678 + 7919 * S.n, S.who, S.who, on(S.day), on(S.day + pd.to_timedelta(S.party, "D")),
        on(S.booked, "%F %X"), either(S, "cancelled_by_guest", "ok"), 1, S.party,
        S.total.astype(str) + " EUR", 15, "Paid online",
    ),
    "a restaurant's book": table(
        "Visit Date,Visit Time,Guest Name,Size,Status,Table,Total Visits,Special Requests",
        on(S.day), on(S["at"], "%H:00"), S.who, S.party,
        either(S, "No-show", np.where(S.n % 2, "Seated", "Done")), S.party, S.n % 5, S.n % 3,
    ),
    "a hotel, without numbers": table(
        "hotel,is_canceled,lead_time,arrival_date_year,arrival_date_month,arrival_date_week_number,"
        "arrival_date_day_of_month,stays_in_week_nights,adults,previous_cancellations,"
        "previous_bookings_not_canceled,booking_changes,agent,days_in_waiting_list,adr,"
        "total_of_special_requests,reservation_status,reservation_status_date",
        "City Hotel", 1 * S.off, S.n % 20, 2025, on(S.day, "%B"), on(S.day, "%V"), S.day.dt.day,
        S.party, 2, S.n % 2, S.n % 4, S.n % 3, "NULL", 0, S.total, S.n % 4,
        either(S, "Canceled", "Check-Out"), on(S.day + pd.to_timedelta(S.party, "D")),
    ),
    "a hotel, with the day as its date": table(
        "Booking_ID,no_of_adults,no_of_week_nights,lead_time,arrival_year,arrival_month,"
        "arrival_date,repeated_guest,no_of_previous_cancellations,avg_price_per_room,"
        "no_of_special_requests,booking_status",
        "INN" + (10000 + S.n).astype(str), 2, S.party, S.n % 90, 2025, S.day.dt.month, S.day.dt.day,
        0, 0, S.total, S.n % 4, either(S, "Canceled", "Not_Canceled"),
    ).sample(frac=1, random_state=0),
    "a clinic": table(
        "PatientId,AppointmentID,Gender,ScheduledDay,AppointmentDay,Age,SMS_received,No-show,Price",
        29872499824296 + S.party, 5642903 + 31 * S.n, "F", on(S.booked, "%FT%XZ"),
        on(S.day, "%FT00:00:00Z"), 20 + S.n % 50, S.n % 2, either(S, "Yes", "No"), S.total,
    ),
    "covers beside a name": table(
        "Date,Time,Name,Covers,Showed up,Spend",
        on(S.day), on(S["at"], "%H:30"), S.who, S.party, either(S, "N", "Y"), S.total,
    ),
}

SPEND = np.where(np.arange(len(DAYS)) % 5, _random.integers(5, 60, len(DAYS)) * 2.0, 0)
SPEND[0] = 20
_A = table("day,cost,name", DAYS.repeat(2), SPEND.repeat(2) / 2, ["Brand", "Local"] * len(DAYS))
_A = _A[_A.cost > 0]
_google = table(
    "Day,Campaign status,Campaign,Budget,Currency code,Cost,Impr.,Clicks,Conversions,Cost / conv.",
    on(_A.day), "Enabled", _A.name, 50, "USD", _A.cost, "1,204", 31, 2.5, " --",
)
_meta = table(
    "Reporting starts,Reporting ends,Campaign name,Campaign delivery,Ad set budget,Results,"
    "Result indicator,Reach,Impressions,Cost per result,Amount spent (USD),Ends,Purchases,Leads",
    on(_A.day), on(_A.day), _A.name, "active", 40, 3, "actions:purchase", 900, 1200, 4.2, _A.cost,
    "Ongoing", 2, 3,
)
_meta_total = _meta[:1].assign(**{
    "Reporting ends": on(_A.day).max(), "Campaign name": "", "Amount spent (USD)": SPEND.sum(),
})
AD_REPORTS = {
    "Google Ads": (
        'Campaign report\n"March 3, 2025 - April 13, 2025"\n' + _google.to_csv(index=False)
        + f"Total: Campaigns,--,--,--,USD,{SPEND.sum()},1,1,1,1\n"
    ).encode(),
    "Google Ads for Excel, with each day's total": pd.concat([
        _google, _google.assign(**{"Campaign status": "Total: Account", "Campaign": " --"})
    ]).to_csv(index=False, sep="\t").encode("utf-16"),
    "Meta Ads": pd.concat([_meta_total, _meta[::-1]]).to_csv(index=False).encode(),
    "Meta Ads by day": _meta.assign(**{
        "Day": on(_A.day), "Reporting starts": "2025-03-03", "Reporting ends": "2025-04-13",
    }).to_csv(index=False).encode(),
    "a channel a column": table(
        "Date,Google,Facebook", DAYS, SPEND / 4, 3 * SPEND / 4
    ).to_csv(index=False).encode(),
    "days across": table("Date,Spend", on(pd.Series(DAYS)), SPEND).T.to_csv(header=False).encode(),
}
# fmt: on

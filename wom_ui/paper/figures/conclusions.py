"""What the paper concludes from each figure, in our words."""

CONCLUSIONS = {
    "variable-ad-resistance": "Information is worth nothing where customers are very easy or very "
    "hard to sway. In between, the aware firm advertises for longer and the naive one gives up.",
    "variable-initial-reputation": "With a poor reputation neither firm enters. With a slightly "
    "better one only the aware firm does, and from there the gap closes as reputation rises.",
    "variable-price": "The aware firm can operate over a far wider range of prices, and does best "
    "at one at which the naive firm stays out.",
    "variable-price-second": "The paper gives this table without a figure or a conclusion of its "
    "own. The dearer the service, the longer the aware firm advertises.",
    "cycle": "With tight capacity and strong word of mouth, the naive firm swings between too few "
    "customers and too many. The aware firm spends the same on ads, and times them better.",
    "constant-capacity-strong-wom": "Where customers go by recent service, more capacity first "
    "raises both firms' profit and lowers the value of information.",
    "constant-capacity-weak-wom": "Where word of mouth is weak, the value of information grows "
    "with capacity.",
    "constant-capacity-costly": "Where capacity is dear the naive firm never enters, so all of the "
    "profit is owed to information.",
    "constant-wom-weight": "The more word of mouth counts, the more information is worth, until "
    "demand is too hard to manage and both firms stay out.",
    "constant-ad-resistance": "Where ads work easily the firms earn the same. The harder customers "
    "are to sway, the more information is worth, until neither firm enters.",
}

% Stamp Duty Land Tax on a freehold home in England, for a purchase from 1 April 2025 on.
%
% The source is HM Revenue & Customs, on GOV.UK: "Stamp Duty Land Tax: Residential property rates",
% "Higher rates of Stamp Duty Land Tax" and "Rates of Stamp Duty Land Tax for non-UK residents".
% Their worked examples give 4,750 for s1, 10,000 for s2, 20,000 for s3 and 39,000 for s4. The price
% and the kind of buyer are theirs, and the dates, s5 and s6 are made up. Leases, companies and the
% other reliefs are left out.

%! duty(S,Amount): the duty on {S} is £{Amount}
%! overdue(S): the return for {S} was not filed in time
%! deadline(S,Day): the return for {S} is due by {Day}

#data band(scale: symbol, above: decimal, "up to": decimal?, rate: decimal).
#data purchase(id: symbol, price: decimal, buyer: symbol, resident: symbol, completed: date, filed: date?).

#const today = date(2025,7,1).

price(S,P) :- purchase(S,P,_,_,Day,_), Day >= date(2025,4,1).

% A first-time buyer has relief, unless the price is over 500,000.
scale(S,relief) :- purchase(S,P,first,_,_,_), P <= 500000.
scale(S,standard) :- price(S,_), not scale(S,relief).

% From 40,000 on, an additional home costs 5 points more in every band.
surcharge(S,additional,0.05) :- purchase(S,P,additional,_,_,_), P >= 40000.
% From 40,000 on, a buyer who is not resident pays 2 points more.
surcharge(S,abroad,0.02) :- purchase(S,P,_,no,_,_), P >= 40000.
extra(S,Points) :- price(S,_), Points = #sum { R,Why : surcharge(S,Why,R) }.

% Each band taxes the part of the price that lies in it.
part(S,Low,@min(P,High) - Low,Rate) :- price(S,P), scale(S,K), band(K,Low,High,Rate), High != null, P > Low.
% The highest band has no end.
part(S,Low,P - Low,Rate) :- price(S,P), scale(S,K), band(K,Low,null,Rate), P > Low.
charge(S,Low,Part * (Rate + Points)) :- part(S,Low,Part,Rate), extra(S,Points).

% The total is rounded down to a whole pound.
duty(S,@floor(Total)) :- charge(S,0,_), Total = #sum { Tax,Low : charge(S,Low,Tax) }.

% The return is due within 14 days of completion.
deadline(S,@add_days(Day,14)) :- purchase(S,_,_,_,Day,_).
overdue(S) :- deadline(S,Due), purchase(S,_,_,_,_,Filed), Filed != null, @days(Due,Filed) > 0.
overdue(S) :- deadline(S,Due), purchase(S,_,_,_,_,null), @days(Due,today) > 0.

#show duty/2.
#show overdue/1.

;;; Formatting, parsing and adding to timestamps.
;;; Needs: local-time
(defun work ()
  (loop with zone = local-time:+utc-zone+
        for i below 1000
        for time = (local-time:unix-to-timestamp (* i 1234567))
        for text = (local-time:format-timestring nil time :timezone zone)
        sum (local-time:timestamp-day (local-time:timestamp+ (local-time:parse-timestring text) i :day zone)
                                      :timezone zone)))
